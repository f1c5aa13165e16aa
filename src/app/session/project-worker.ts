import type { ProjectWorker } from '../../../workers/project.ts';
import type { MediaFiles } from '../../project/scan.ts';
import type { BrowserFolderRef } from '../../storage/folder.ts';
import { type WorkerClient, workerClient } from './worker-client.ts';

export const projectWorker = (idleMs?: number): WorkerClient<ProjectWorker> =>
  workerClient(() => new Worker(new URL('../../../workers/project.ts', import.meta.url), { type: 'module' }), idleMs);

/** The surveyor works when the project opens and when the list is scrolled, and seldom otherwise. */
const SURVEYOR_IDLE_MS = 10_000;

const newWorkers = () => ({ reader: projectWorker(), surveyor: projectWorker(SURVEYOR_IDLE_MS) });

let spare: ReturnType<typeof newWorkers> | undefined;

/** Starts the next project's workers at the first sign that one will be opened, since loading them takes a while. */
export function prepareWorkers(): void {
  if (spare) return;
  spare = newWorkers();
  // If they fail, they fail again, and are reported, when the project is read.
  spare.surveyor.call((api) => api.prepare(false)).catch(() => undefined);
  spare.reader.call((api) => api.prepare(true)).catch(() => undefined);
}

/** Lists a folder while the rest of the app loads. If that fails, opening lists it again and says what is wrong. */
export function scanAhead(ref: BrowserFolderRef): Promise<MediaFiles | undefined> {
  return spare?.surveyor.call((api) => api.scan(ref)).catch(() => undefined) ?? Promise.resolve(undefined);
}

export function takeWorkers(): ReturnType<typeof newWorkers> {
  const workers = spare ?? newWorkers();
  spare = undefined;
  return workers;
}
