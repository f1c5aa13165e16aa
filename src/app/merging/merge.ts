import type { Job } from '../../core/job.ts';
import {
  applyMerge,
  emptyRecord,
  type MergeRecord,
  type MergeWorkspace,
  revertMerge,
} from '../../project/merge/apply.ts';
import { describeLeftOut } from '../../project/merge/describe.ts';
import type { MergePlan } from '../../project/merge/plan.ts';
import type { MergeStrategy } from '../../project/merge/strategy.ts';
import { storageError } from '../../storage/problems.ts';
import { describePoses } from '../jabs/project-file.ts';
import { flushSummaries, rescanFolder, writing } from '../session/project-lists.ts';
import { currentSession, useProject } from '../state/project.ts';
import { pushStep, type Step } from '../state/undo.ts';
import { announce, warn } from '../ui/toasts.ts';
import type { MergeSource } from './sources.ts';

export interface Merge {
  source: MergeSource;
  plan: MergePlan;
  strategy: MergeStrategy;
}

function workspace(source: MergeSource): MergeWorkspace {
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
      const bytes = await source.folder?.read(path);
      if (!bytes) throw storageError(`${source.name}/${path}`, 'missing');
      await folder.write(path, bytes, { expected: null });
    },
  };
}

function apply(merge: Merge, record: MergeRecord, job?: Job): Promise<void> {
  const options = { strategy: merge.strategy, what: merge.source.what, record };
  return writing(() => applyMerge(workspace(merge.source), merge.plan, options, job)).finally(flushSummaries);
}

function undoStep(merge: Merge, record: MergeRecord): Step {
  const what = merge.source.what;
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
  announce(`${merge.source.what}. Undo takes it back.`);
  if (record.leftOut.length > 0) warn(`Not merged: ${describeLeftOut(record.leftOut).join(' ')}`);
}
