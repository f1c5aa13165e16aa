import { proxy } from 'comlink';
import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { applyMerge, emptyRecord, type MergeRecord, type MergeWorkspace } from '../../project/merge/apply.ts';
import { revertMerge, withCopyLimit } from '../../project/merge/apply.ts';
import type { MergePlan } from '../../project/merge/plan.ts';
import { describeLeftOut } from '../../project/merge/describe.ts';
import type { MergeStrategy } from '../../project/merge/strategy.ts';
import { openBrowserFolder } from '../../storage/browser-folder.ts';
import { storageError } from '../../storage/problems.ts';
import { endOpenBouts } from '../labeling/behavior-keys.ts';
import { flushSummaries, rescanFolder, writing } from '../session/project-lists.ts';
import { projectWorker } from '../session/session.ts';
import { currentSession, useProject } from '../state/project.ts';
import { pushStep, type Step } from '../state/undo.ts';
import { announce, warn } from '../ui/toasts.ts';
import { describePoses } from './project-file.ts';

/** A file is copied through memory. */
const MAX_COPY_BYTES = 512 * 2 ** 20;

export interface Merge {
  source: FileSystemDirectoryHandle;
  plan: MergePlan;
  strategy: MergeStrategy;
}

/** Comparing reads every pose file of both projects, so it has a worker of its own, which cancelling ends. */
export async function planMergeOf(source: FileSystemDirectoryHandle, { signal, progress }: Required<Job>) {
  const { ref, labels } = currentSession();
  if (ref.kind === 'handle' && (await ref.handle.isSameEntry(source))) {
    throw new InputError(`${source.name} is the project that is open. Choose another one.`);
  }
  endOpenBouts();
  await labels.saved();
  signal.throwIfAborted();
  const worker = projectWorker();
  signal.addEventListener('abort', worker.stop);
  const plan = await worker
    .call((api) => api.planMerge(ref, { kind: 'handle', handle: source }, proxy(progress)))
    .finally(worker.stop);
  // "boutline open" lets a page write only labels and settings.
  return withCopyLimit(plan, ref.kind === 'handle' ? MAX_COPY_BYTES : -1);
}

function workspace(handle: FileSystemDirectoryHandle): MergeWorkspace {
  const { folder, labels } = currentSession();
  return {
    folder,
    store: labels,
    listed: () => useProject.getState().behaviors,
    describePoses,
    async reload() {
      flushSummaries();
      await rescanFolder();
      return useProject.getState().index.recordings;
    },
    async copy(path) {
      const bytes = await openBrowserFolder({ kind: 'handle', handle }).read(path);
      if (!bytes) throw storageError(`${handle.name}/${path}`, 'missing');
      await folder.write(path, bytes, { expected: null });
    },
  };
}

const titleOf = ({ source }: Merge) => `Merged ${source.name}`;

function apply(merge: Merge, record: MergeRecord, job?: Job): Promise<void> {
  const options = { strategy: merge.strategy, what: titleOf(merge), record };
  return writing(() => applyMerge(workspace(merge.source), merge.plan, options, job)).finally(flushSummaries);
}

function undoStep(merge: Merge, record: MergeRecord): Step {
  const what = titleOf(merge);
  const redo = async () => {
    const again = emptyRecord();
    await apply(merge, again);
    return undoStep(merge, again);
  };
  return {
    what,
    async reverse() {
      await writing(() => revertMerge(workspace(merge.source), record, `Undid: ${what}`));
      return { what, reverse: redo };
    },
  };
}

/** One step to undo, also for a merge that failed halfway. */
export async function mergeProject(merge: Merge, job: Job): Promise<void> {
  const record = emptyRecord();
  try {
    await apply(merge, record, job);
  } finally {
    if (record.edits.length + record.behaviors.length + record.recordings.length > 0) pushStep(undoStep(merge, record));
  }
  announce(`${titleOf(merge)}. Undo takes it back.`);
  if (record.leftOut.length > 0) warn(`Not merged: ${describeLeftOut(record.leftOut).join(' ')}`);
}
