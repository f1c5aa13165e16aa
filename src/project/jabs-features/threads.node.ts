import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { proxy, wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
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

function startThread(): Worker {
  const beside = (path: string) => new URL(path, import.meta.url);
  if (!import.meta.url.endsWith('.ts')) return new Worker(beside('./features.js'));
  // Run from source. In Node 20 a thread does not inherit the TypeScript loader.
  const entry = JSON.stringify(beside('../../../workers/features.node.ts').href);
  return new Worker(`import('tsx/esm/api').then(({ register }) => (register(), import(${entry})))`, { eval: true });
}

/** Writes on a thread of its own. A cancelled thread is not ended but waited for, to remove its unfinished file. */
export function threadWriter(): CacheWriter {
  const thread = startThread();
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
