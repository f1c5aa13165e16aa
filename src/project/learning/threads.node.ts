import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { proxy, wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { localPool, Pool } from './pool.ts';
import type { TaskServer } from './task-server.ts';

/** On a cluster, the cores that the job was given rather than all that the machine has. */
export function coreCount(environment = process.env): number {
  const granted = Number(environment.SLURM_CPUS_PER_TASK);
  return Number.isInteger(granted) && granted > 0 ? granted : availableParallelism();
}

/** Starts the thread whose entry is `workers/<name>.node.ts`. */
export function startThread(name: 'fit' | 'features' | 'pose-frames' | 'pose-train'): Worker {
  const beside = (path: string) => new URL(path, import.meta.url);
  if (!import.meta.url.endsWith('.ts')) return new Worker(beside(`./${name}.js`));
  // Run from source. In Node 20 a thread does not inherit the TypeScript loader.
  const entry = JSON.stringify(beside(`../../../workers/${name}.node.ts`).href);
  return new Worker(`import('tsx/esm/api').then(({ register }) => (register(), import(${entry})))`, { eval: true });
}

/** Threads that work on the folder at `directory`. Close the pool, or the process will not end. */
export function threadPool(directory: string, size = coreCount()): Pool {
  if (size <= 1) return localPool(nodeFolder(directory));
  return new Pool(size, ({ onProgress, onDeath }) => {
    const thread = startThread('fit');
    thread.on('error', onDeath).on('exit', () => onDeath(new Error('A worker thread stopped, perhaps out of memory.')));
    const server = wrap<TaskServer<string>>(nodeEndpoint(thread));
    server.open(directory, proxy(onProgress)).catch(onDeath);
    return {
      run: (id, name, input) => server.run(id, name, input),
      cancel: (id) => server.cancel(id),
      end: () => void thread.terminate(),
    };
  });
}
