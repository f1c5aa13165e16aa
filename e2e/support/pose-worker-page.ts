// A page with nothing but the pose worker, on a folder that is dropped on it.
import { proxy, wrap } from 'comlink';
import type { PoseWorker } from '../../workers/pose.ts';

function start() {
  const worker = new Worker(new URL('../../workers/pose.ts', import.meta.url), { type: 'module' });
  return { api: wrap<PoseWorker>(worker), end: () => worker.terminate() };
}

addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', async (event) => {
  event.preventDefault();
  const handle = await event.dataTransfer?.items[0].getAsFileSystemHandle();
  Object.assign(globalThis, { ref: { kind: 'handle', handle }, start, proxy });
});
