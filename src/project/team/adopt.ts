import type { Job } from '../../core/job.ts';
import type { Edit } from '../../core/labels/history.ts';
import { type Adoption, adoptConsensus, type Agreed, type Effect } from '../../core/team/consensus.ts';
import type { LabelStore } from '../labels/label-store.ts';

export interface ConsensusPlan extends Adoption {
  /** For the history. */
  what: string;
  recordings: { id: string; agreed: Agreed[]; effects: Effect[] }[];
  /** By behavior, over all recordings. */
  totals: Effect[];
  notes: string[];
  problems: string[];
}

export const changesLabels = (effects: readonly Effect[]): boolean =>
  effects.some(({ added, replaced }) => added + replaced > 0);

export interface RecordingEdit {
  id: string;
  edit: Edit;
}

/** `edits` is filled step by step, so that a run that fails or is cancelled can be taken back too. */
export async function applyConsensus(
  store: LabelStore,
  plan: ConsensusPlan,
  edits: RecordingEdit[],
  job: Job = {},
): Promise<void> {
  await store.saved();
  const changing = plan.recordings.filter(({ effects }) => changesLabels(effects));
  for (const [i, { id, agreed }] of changing.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / changing.length, 'Saving the consensus');
    const edit = await store.editLatest(id, plan.what, (labels) => adoptConsensus(labels, agreed, plan));
    if (edit) edits.push({ id, edit });
    await store.saved();
  }
}
