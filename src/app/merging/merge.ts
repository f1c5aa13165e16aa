import { isCancellation } from '../../core/errors.ts';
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
import { announce, warn, withProgress } from '../ui/toasts.ts';
import type { MergeSource } from './sources.ts';

export interface Merge {
  source: MergeSource;
  plan: MergePlan;
  strategy: MergeStrategy;
}

export function mergeWorkspace(source?: MergeSource): MergeWorkspace {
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
      const bytes = await source?.folder?.read(path);
      if (!bytes) throw storageError(source ? `${source.name}/${path}` : path, 'missing');
      await folder.write(path, bytes, { expected: null });
    },
  };
}

/** A change to many files, which notes in a record what it has done so far. */
interface Recorded<Done> {
  what: string;
  start: () => Done;
  apply: (record: Done, job: Job) => Promise<void>;
  revert: (record: Done, what: string, job: Job) => Promise<void>;
}

function undoStep<Done>(change: Recorded<Done>, record: Done): Step {
  const { what } = change;
  const redo = async () => {
    const again = change.start();
    await writing(() => withProgress('Redoing', (job) => change.apply(again, job))).finally(flushSummaries);
    return undoStep(change, again);
  };
  return {
    what,
    async reverse() {
      await writing(() => withProgress('Undoing', (job) => change.revert(record, `Undid: ${what}`, job)));
      return { what, reverse: redo };
    },
  };
}

/** One step to undo, also for a change that failed halfway. One that was cancelled has taken itself back. */
export async function asOneStep<Done extends MergeRecord>(change: Recorded<Done>, job: Job): Promise<Done> {
  const record = change.start();
  let isCancelled = false;
  try {
    await writing(() => change.apply(record, job)).finally(flushSummaries);
  } catch (error) {
    isCancelled = isCancellation(error);
    if (isCancelled) announce('Cancelled. The labels are as they were.');
    throw error;
  } finally {
    const lists = Object.values({ ...record, leftOut: [] }) as unknown[][];
    if (!isCancelled && lists.some((list) => list.length > 0)) pushStep(undoStep(change, record));
  }
  return record;
}

export async function mergeProject({ source, plan, strategy }: Merge, job: Job): Promise<void> {
  const { what } = source;
  const { leftOut } = await asOneStep(
    {
      what,
      start: emptyRecord,
      apply: (record, part) => applyMerge(mergeWorkspace(source), plan, { strategy, what, record }, part),
      revert: (record, undid, part) => revertMerge(mergeWorkspace(source), record, undid, part),
    },
    job,
  );
  announce(`${what}. Undo takes it back.`);
  if (leftOut.length > 0) warn(`Not merged: ${describeLeftOut(leftOut).join(' ')}`);
}
