import type { Delivery, Wish } from '../../media/playback/messages.ts';
import type { PacketList } from '../../media/track.ts';
import type { VideoInfo } from '../../media/video.ts';
import type { BrowserFolderRef } from '../../storage/folder.ts';

// Plain messages, not Comlink: pictures must flow out while ffmpeg holds the worker's thread, and need no answer.

export type ToVideoWorker =
  | { kind: 'open'; folder: BrowserFolderRef; path: string; ffmpeg?: WebAssembly.Module; packetList?: PacketList }
  | { kind: 'wish'; wish: Wish };

export type FromVideoWorker =
  | { kind: 'opened'; info: VideoInfo; packetList?: PacketList }
  | { kind: 'compiled'; ffmpeg: WebAssembly.Module }
  | { kind: 'refused'; name: string; message: string }
  /** Sent every second, so that a worker that has ended without an error event is noticed. */
  | { kind: 'alive' }
  | Delivery;
