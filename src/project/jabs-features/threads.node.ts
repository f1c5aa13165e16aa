import { once } from 'node:events';
import { proxy, wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import { startThread } from '../learning/threads.node.ts';
import { type CacheTask, type CacheWriter, writeCache } from './cache.node.ts';

/** A thread's side. */
export function cacheServer() {
  const controller = new AbortController();
  return {
    write: (task: CacheTask, progress: (fraction: number) => void) =>
      writeCache(task, { signal: controller.signal, progress }),
    cancel: () => controller.abort(new CancelledError()),
  };
}

/** A DOMException loses its name on the way out of a thread. */
class CancelledError extends Error {
  override name = 'AbortError';
}

/** Writes on a thread of its own. A cancelled thread is not ended but waited for, to remove its unfinished file. */
export function threadWriter(): CacheWriter {
  const thread = startThread('features');
  const server = wrap<ReturnType<typeof cacheServer>>(nodeEndpoint(thread));
  const death = once(thread, 'exit').then(() => {
    throw new Error('A worker thread stopped, perhaps out of memory.');
  });
  // Closing ends the thread too, when nothing is waiting for it.
  death.catch(() => {});
  return {
    async write(task, { signal, progress }) {
      const cancel = () => void server.cancel();
      signal?.addEventListener('abort', cancel);
      const report = proxy((fraction: number) => progress?.(fraction, 'Computing features'));
      await Promise.race([server.write(task, report), death]).finally(() =>
        signal?.removeEventListener('abort', cancel),
      );
    },
    close: () => void thread.terminate(),
  };
}
