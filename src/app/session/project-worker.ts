import type { ProjectWorker } from '../../../workers/project.ts';
import { type WorkerClient, workerClient } from './worker-client.ts';

export const projectWorker = (idleMs?: number): WorkerClient<ProjectWorker> =>
  workerClient(() => new Worker(new URL('../../../workers/project.ts', import.meta.url), { type: 'module' }), idleMs);

let spare: WorkerClient<ProjectWorker> | undefined;

/** Starts the next project's reader at the first sign that one will be opened, since loading HDF5 takes a while. */
export function prepareReader(): void {
  if (spare) return;
  spare = projectWorker();
  // If it fails, it fails again, and is reported, when the project is read.
  spare.call((api) => api.prepare()).catch(() => undefined);
}

export function takeReader(): WorkerClient<ProjectWorker> {
  const reader = spare ?? projectWorker();
  spare = undefined;
  return reader;
}
