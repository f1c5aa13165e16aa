import { serve } from '../src/app/session/life-lock.ts';
import { type LabelDisk, labelDisk } from '../src/project/labels/label-disk.ts';
import { openBrowserFolder } from '../src/storage/browser-folder.ts';
import type { BrowserFolderRef } from '../src/storage/folder.ts';

// Saving has a worker of its own, so that it never waits behind a pose file being read.

let disk: LabelDisk | undefined;

const api = {
  call(ref: BrowserFolderRef, projectKey: string, method: keyof LabelDisk, args: unknown[]): Promise<unknown> {
    disk ??= labelDisk(openBrowserFolder(ref), {
      exclusively: async (id, work) => await navigator.locks.request(`boutline labels ${projectKey} ${id}`, work),
    });
    return (disk[method] as (...args: unknown[]) => Promise<unknown>)(...args);
  },
};

export type LabelWorker = typeof api;

serve(api);
