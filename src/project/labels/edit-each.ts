import { beginStep, type Job, orTakeBack } from '../../core/job.ts';
import { revertChanges } from '../../core/labels/changes.ts';
import type { Edit } from '../../core/labels/history.ts';
import type { Labels } from '../../core/labels/labels.ts';
import type { LabelStore } from './label-store.ts';

export interface RecordingEdit {
  id: string;
  edit: Edit;
}

interface Sweep {
  /** For the history. */
  what: string;
  /** For the progress. */
  stage: string;
  changes: readonly { id: string; change: (labels: Labels) => Labels }[];
  /** Filled step by step, so that a run that fails can be taken back too. */
  edits?: RecordingEdit[];
}

/** Edits many recordings, saving each before the next. If it is cancelled, it takes back what it has done. */
export async function editEach(store: LabelStore, { what, stage, changes, edits = [] }: Sweep, job: Job = {}) {
  const work = async () => {
    for (const [i, { id, change }] of changes.entries()) {
      beginStep(job, i / changes.length, stage);
      const edit = await store.editLatest(id, what, change);
      if (edit) edits.push({ id, edit });
      await store.saved();
    }
  };
  await orTakeBack(job, work, async (back) => {
    await revertEach(store, edits, `Cancelled: ${what}`, back);
    edits.length = 0;
  });
  return edits;
}

/** Takes edits back, and returns those that did it. Labels changed since are kept. */
export function revertEach(
  store: LabelStore,
  edits: readonly RecordingEdit[],
  what: string,
  job?: Job,
): Promise<RecordingEdit[]> {
  const changes = edits.map(({ id, edit }) => ({ id, change: (now: Labels) => revertChanges(now, edit.changes) }));
  return editEach(store, { what, stage: 'Changing labels', changes }, job);
}
