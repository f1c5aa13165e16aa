import { proxy, type Remote } from 'comlink';
import type { ProjectWorker } from '../../../workers/project.ts';
import type { Job } from '../../core/job.ts';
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

/** Waits for a folder's list of files, and from then on reports how far it is. */
export type Scanned = (progress: Job['progress']) => Promise<MediaFiles | undefined>;

/** Lists a folder while the rest of the app loads. If that fails, opening lists it again and says what is wrong. */
export function scanAhead(ref: BrowserFolderRef): Scanned {
  let report: Job['progress'];
  const progress = proxy((fraction: number, stage: string) => report?.(fraction, stage));
  const media = spare?.surveyor.call((api) => api.scan(ref, progress)).catch(() => undefined);
  return async (listener) => {
    report = listener;
    return media;
  };
}

/** Calls one of the functions that report progress and can be cancelled, without ending the worker for the others. */
export function callAsJob<T>(
  client: WorkerClient<ProjectWorker>,
  { signal, progress }: Job,
  use: (api: Remote<ProjectWorker>, id: string, progress: Job['progress']) => Promise<T>,
): Promise<T> {
  const id = crypto.randomUUID();
  return client.call(async (api) => {
    signal?.throwIfAborted();
    const cancel = () => void api.cancel(id);
    signal?.addEventListener('abort', cancel);
    const result = await use(api, id, progress && proxy(progress)).finally(() =>
      signal?.removeEventListener('abort', cancel),
    );
    signal?.throwIfAborted();
    return result;
  });
}

export function takeWorkers(): ReturnType<typeof newWorkers> {
  const workers = spare ?? newWorkers();
  spare = undefined;
  return workers;
}
