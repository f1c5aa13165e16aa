import { proxy, type Remote } from 'comlink';
import type { ProjectWorker } from '../../../workers/project.ts';
import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { withCopyLimit } from '../../project/merge/apply.ts';
import type { MergePlan } from '../../project/merge/plan.ts';
import { projectRef } from '../../project/project-ref.ts';
import { openBrowserFolder } from '../../storage/browser-folder.ts';
import type { Folder } from '../../storage/folder.ts';
import { endOpenBouts } from '../labeling/behavior-keys.ts';
import { projectWorker } from '../session/project-worker.ts';
import { currentSession } from '../state/project.ts';

/** Another project that labels are added from. */
export interface MergeSource {
  name: string;
  /** For the history and the undo step. */
  what: string;
  plan(job: Required<Job>): Promise<MergePlan>;
  /** Where the plan's copies come from. */
  folder?: Folder;
}

/** A file is copied through memory. */
const MAX_COPY_BYTES = 512 * 2 ** 20;

/** Planning may read every pose file, so it has a worker of its own, which cancelling ends. */
async function planInWorker(signal: AbortSignal, plan: (api: Remote<ProjectWorker>) => Promise<MergePlan>) {
  endOpenBouts();
  await currentSession().labels.saved();
  signal.throwIfAborted();
  const worker = projectWorker();
  signal.addEventListener('abort', worker.stop);
  return worker.call(plan).finally(worker.stop);
}

export function projectSource(handle: FileSystemDirectoryHandle): MergeSource {
  const other = projectRef(handle);
  return {
    name: handle.name,
    what: `Merged ${handle.name}`,
    folder: openBrowserFolder(other),
    async plan({ signal, progress }) {
      const { ref } = currentSession();
      if (ref.kind === 'handle' && (await ref.handle.isSameEntry(handle))) {
        throw new InputError(`${handle.name} is the project that is open. Choose another one.`);
      }
      const plan = await planInWorker(signal, (api) => api.planMerge(ref, other, proxy(progress)));
      // "boutline open" lets a page write only labels and settings.
      return withCopyLimit(plan, ref.kind === 'handle' ? MAX_COPY_BYTES : -1);
    },
  };
}
