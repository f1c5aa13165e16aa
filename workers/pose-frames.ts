import { holdLifeLock } from '../src/app/session/life-lock.ts';
import { type Post, relayFrames } from '../src/media/frames-relay.ts';
import { batchLength, type FrameChoice, readFrames } from '../src/media/frames.ts';
import { openTrack } from '../src/media/open-track.ts';
import { supportedConfig } from '../src/media/playback/web-decoder.ts';
import type { PacketList } from '../src/media/track.ts';
import { withSource } from '../src/project/files.ts';
import { openBrowserFolder } from '../src/storage/browser-folder.ts';
import type { BrowserFolderRef } from '../src/storage/folder.ts';

export interface DecodingOrder {
  ref: BrowserFolderRef;
  video: string;
  known?: PacketList;
  choice: FrameChoice;
}

const FRAMES_AHEAD = 8;

const post: Post = (message, transfer) => postMessage(message, { transfer });
let waiting = 0;
let wake = () => {};

const decode = ({ ref, video, known, choice }: DecodingOrder) =>
  relayFrames(post, (give) =>
    withSource(openBrowserFolder(ref), video, async (source) => {
      const track = await openTrack(source, known);
      // ffmpeg gives a batch at a time, so one must wait while the next is decoded.
      const ahead = (await supportedConfig(track)) ? FRAMES_AHEAD : batchLength(track);
      for await (const frame of readFrames(track, choice)) {
        while (waiting >= ahead) await new Promise<void>((resolve) => (wake = resolve));
        waiting++;
        give(frame);
      }
    }),
  );

// Where locks are not allowed, it works unwatched.
holdLifeLock().then(
  (lock) => postMessage({ lock }),
  () => undefined,
);

addEventListener('message', ({ data }: MessageEvent<DecodingOrder | 'taken'>) => {
  if (data !== 'taken') return void decode(data);
  waiting--;
  wake();
});
