import type { Job } from '../../core/job.ts';
import type { Labels } from '../../core/labels/labels.ts';
import { type Adoption, adoptConsensus, type Agreed, type Effect } from '../../core/team/consensus.ts';
import { editEach, type RecordingEdit } from '../labels/edit-each.ts';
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

export type { RecordingEdit };

/** `edits` is filled step by step, so that a run that fails can be taken back too. A cancelled one changes nothing. */
export async function applyConsensus(
  store: LabelStore,
  plan: ConsensusPlan,
  edits: RecordingEdit[],
  job: Job = {},
): Promise<void> {
  await store.saved();
  const changing = plan.recordings.filter(({ effects }) => changesLabels(effects));
  const changes = changing.map(({ id, agreed }) => ({
    id,
    change: (now: Labels) => adoptConsensus(now, agreed, plan),
  }));
  await editEach(store, { what: plan.what, stage: 'Saving the consensus', changes, edits }, job);
}
