import { parentPort } from 'node:worker_threads';
import { type Post, relayFrames } from '../src/media/frames-relay.ts';
import { pushFrames } from '../src/media/frames.ts';
import { openTrack } from '../src/media/open-track.ts';
import type { DecodingOrder } from '../src/project/pose-inference/decoder.node.ts';
import { openFileSource } from '../src/storage/file-source.node.ts';

const post: Post = (message, moved) => parentPort?.postMessage(message, moved);

parentPort?.on('message', ({ path, known, choice, room }: DecodingOrder) =>
  relayFrames(post, async (give) => {
    const source = await openFileSource(path);
    await pushFrames(await openTrack(source, known), choice, (frame) => {
      while (Atomics.load(room, 0) === 0) Atomics.wait(room, 0, 0);
      Atomics.sub(room, 0, 1);
      give(frame);
    }).finally(source.close);
  }),
);
