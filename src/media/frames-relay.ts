import type { Frame } from './frames.ts';

/** What a decoding thread posts. An error loses its name between threads, so it travels as plain data. */
export type Relayed = Frame | { end: true } | { error: { name: string; message: string } };

export type Post = (message: Relayed, moved: ArrayBuffer[]) => void;

/** Posts the frames that `decode` gives, without copying them, and then how it ended. */
export async function relayFrames(post: Post, decode: (give: (frame: Frame) => void) => Promise<void>): Promise<void> {
  try {
    await decode((frame) => post(frame, frame.picture ? [frame.picture.pixels.buffer as ArrayBuffer] : []));
    post({ end: true }, []);
  } catch (error) {
    const { name, message } = error instanceof Error ? error : new Error(String(error));
    post({ error: { name, message } }, []);
  }
}

export interface DecodingThread {
  /** There is room for one more frame. */
  onTaken(): void;
  end(): void;
}

/** The frames from a thread that `start` sets going, and that decodes ahead while they are used. */
export async function* receiveFrames(start: (hear: (message: Relayed) => void) => DecodingThread) {
  const heard: Relayed[] = [];
  let wake = () => {};
  const thread = start((message) => {
    heard.push(message);
    wake();
  });
  try {
    for (;;) {
      if (heard.length === 0) await new Promise<void>((resolve) => (wake = resolve));
      const message = heard.shift()!;
      if ('end' in message) return;
      if ('error' in message) throw Object.assign(new Error(), message.error);
      thread.onTaken();
      yield message;
    }
  } finally {
    thread.end();
  }
}

export const stopped = (why: string): Relayed => ({
  error: { name: 'Error', message: `The video's decoder stopped (${why}), perhaps out of memory.` },
});
