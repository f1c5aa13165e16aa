import { serve } from '../src/app/session/life-lock.ts';
import type { Job } from '../src/core/job.ts';
import type { Project, ProjectIndex } from '../src/project/project.ts';
import { type TaskName, TASKS } from '../src/project/tasks.ts';
import { openBrowserFolder } from '../src/storage/browser-folder.ts';
import type { BrowserFolderRef } from '../src/storage/folder.ts';

interface Call {
  id: number;
  ref: BrowserFolderRef;
  index: ProjectIndex;
  name: TaskName;
  input: unknown;
}

const running = new Map<number, AbortController>();

const api = {
  async run({ id, ref, index, name, input }: Call, progress: Job['progress']): Promise<unknown> {
    const controller = new AbortController();
    running.set(id, controller);
    try {
      const task = (await TASKS[name]()) as (project: Project, input: unknown, job: Job) => Promise<unknown>;
      return await task({ ...index, folder: openBrowserFolder(ref) }, input, { signal: controller.signal, progress });
    } finally {
      running.delete(id);
    }
  },

  cancel: (id: number) => running.get(id)?.abort(),
};

export type TaskWorker = typeof api;

serve(api);
