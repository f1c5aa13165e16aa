import { receiveFrames, stopped } from '../../media/frames-relay.ts';
import type { FrameChoice, FrameReader } from '../../media/frames.ts';
import type { PacketList } from '../../media/track.ts';
import { startThread } from '../learning/threads.node.ts';

export interface DecodingOrder {
  path: string;
  known?: PacketList;
  choice: FrameChoice;
  /** How many more frames may be posted. The thread sleeps while it is 0. */
  room: Int32Array;
}

const FRAMES_AHEAD = 8;

/** Reads the frames of the video at `path` in a thread, a few ahead of their use. */
export function threadFrames(path: string): FrameReader {
  return (track, choice) =>
    receiveFrames((hear) => {
      const room = new Int32Array(new SharedArrayBuffer(4)).fill(FRAMES_AHEAD);
      const thread = startThread('pose-frames');
      thread.on('message', hear).on('error', (error) => hear(stopped(error.message)));
      thread.on('exit', (code) => hear(stopped(`exit code ${code}`)));
      thread.postMessage({ path, known: track.packetList, choice, room } satisfies DecodingOrder);
      return {
        onTaken() {
          Atomics.add(room, 0, 1);
          Atomics.notify(room, 0);
        },
        end: () => void thread.terminate(),
      };
    });
}
