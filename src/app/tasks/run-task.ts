import { proxy } from 'comlink';
import type { TaskWorker } from '../../../workers/tasks.ts';
import type { Job } from '../../core/job.ts';
import type { TaskInput, TaskName, TaskResult } from '../../project/tasks.ts';
import { workerClient } from '../session/worker-client.ts';
import { currentSession, useProject } from '../state/project.ts';
import { useView } from '../state/view.ts';
import { withProgress } from '../ui/toasts.ts';

const IDLE_MS = 60_000;
/** A task that computes without a pause cannot hear that it was cancelled. After this long it is ended. */
const CANCEL_MS = 1500;

const client = workerClient<TaskWorker>(
  () => new Worker(new URL('../../../workers/tasks.ts', import.meta.url), { type: 'module' }),
  IDLE_MS,
  // On the Results screen it stays, so that a change recomputes only what depends on it, however long the user looks.
  () => useView.getState().screen === 'results',
);

/** The calls under way, and whether each is still wanted. */
const calls = new Map<number, boolean>();
let nextId = 0;
let timer: ReturnType<typeof setTimeout> | undefined;

function stopIfUnwanted(): void {
  clearTimeout(timer);
  if (calls.size > 0 && ![...calls.values()].includes(true)) timer = setTimeout(client.stop, CANCEL_MS);
}

/** For a view that needs the memory more than a quick next task. */
export function releaseTaskWorker(): void {
  if (calls.size > 0) return;
  clearTimeout(timer);
  timer = setTimeout(client.stop, CANCEL_MS);
}

async function run<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  job: Job,
  isPatient: boolean,
): Promise<TaskResult<Name>> {
  const session = currentSession();
  const signal = AbortSignal.any(job.signal ? [session.signal, job.signal] : [session.signal]);
  await session.labels.idle();
  signal.throwIfAborted();
  const id = nextId++;
  const call = { id, ref: session.ref, index: useProject.getState().index, name, input };
  const progress: Job['progress'] = (fraction, stage) => calls.get(id) && job.progress?.(fraction, stage);
  calls.set(id, true);
  stopIfUnwanted();
  return new Promise((resolve, reject) => {
    const cancel = () => {
      client.call((api) => api.cancel(id)).catch(() => undefined);
      if (isPatient) return;
      calls.set(id, false);
      stopIfUnwanted();
      reject(signal.reason);
    };
    signal.addEventListener('abort', cancel);
    void client
      .call((api) => api.run(call, proxy(progress)) as Promise<TaskResult<Name>>)
      .then(resolve, reject)
      .finally(() => {
        signal.removeEventListener('abort', cancel);
        calls.delete(id);
        stopIfUnwanted();
      });
  });
}

/** Runs a use case on the open project, off the main thread, once the edits so far are on disk. */
export const runTask = <Name extends TaskName>(name: Name, input: TaskInput<Name>, job: Job = {}) =>
  run(name, input, job, false);

/** For a task that changes files. After a cancel it is waited for, since it may have to clear up or finish. */
export const runChange = <Name extends TaskName>(name: Name, input: TaskInput<Name>, job: Job) =>
  run(name, input, job, true);

/** For a task that only reads, and has no place on screen for its progress and Cancel. */
export const runShown = <Name extends TaskName>(what: string, name: Name, input: TaskInput<Name>) =>
  withProgress(what, (job) => runTask(name, input, job));
