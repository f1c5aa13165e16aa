import type { FromVideoWorker, ToVideoWorker } from '../src/app/video/protocol.ts';
import { messageOf } from '../src/core/errors.ts';
import { shareFfmpeg } from '../src/media/ffmpeg/run.ts';
import { openTrack } from '../src/media/open-track.ts';
import { serveFrames } from '../src/media/playback/frame-server.ts';
import type { Wish } from '../src/media/playback/messages.ts';
import { openBrowserFolder } from '../src/storage/browser-folder.ts';

// One worker serves one video. The page ends it, which frees the file and the decoders.

let takeWish: ((wish: Wish) => void) | undefined;

function post(message: FromVideoWorker): void {
  self.postMessage(message, { transfer: message.kind === 'picture' ? [message.picture] : [] });
}

async function open({ folder, path, packetList }: ToVideoWorker & { kind: 'open' }): Promise<void> {
  try {
    const track = await openTrack(await openBrowserFolder(folder).open(path), packetList);
    takeWish = await serveFrames(track, post);
    post({ kind: 'opened', info: track.info, packetList: track.packetList });
  } catch (error) {
    post({ kind: 'refused', name: error instanceof Error ? error.name : 'Error', message: messageOf(error) });
  }
}

self.onmessage = ({ data }: MessageEvent<ToVideoWorker>) => {
  if (data.kind === 'wish') return takeWish?.(data.wish);
  shareFfmpeg(data.ffmpeg, (ffmpeg) => post({ kind: 'compiled', ffmpeg }));
  void open(data);
};

setInterval(post, 1000, { kind: 'alive' });
