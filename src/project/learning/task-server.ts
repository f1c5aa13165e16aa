import type { Job } from '../../core/job.ts';
import type { Folder } from '../../storage/folder.ts';
import { type TaskName, tasks } from './tasks.ts';
import { Workbench } from './workbench.ts';

export type ProgressListener = (id: number, fraction: number, stage: string) => void;

/** A worker's side of the pool. `Where` is what it takes to open the project's folder there. */
export interface TaskServer<Where> {
  open(where: Where, onProgress: ProgressListener): void;
  run(id: number, name: TaskName, input: unknown): Promise<unknown>;
  cancel(id: number): void;
}

const PROGRESS_MS = 80;

export function taskServer<Where>(openFolder: (where: Where) => Folder): TaskServer<Where> {
  const running = new Map<number, AbortController>();
  let bench: Workbench;
  let report: ProgressListener;
  return {
    open(where, onProgress) {
      bench = new Workbench(openFolder(where));
      report = onProgress;
    },
    async run(id, name, input) {
      const controller = new AbortController();
      running.set(id, controller);
      let reported = 0;
      const progress = (fraction: number, stage: string) => {
        if (Date.now() - reported < PROGRESS_MS) return;
        reported = Date.now();
        report(id, fraction, stage);
      };
      const task = tasks[name] as (bench: Workbench, input: unknown, job: Job) => Promise<unknown>;
      try {
        return await task(bench, input, { signal: controller.signal, progress });
      } finally {
        running.delete(id);
      }
    },
    cancel: (id) => running.get(id)?.abort(),
  };
}
