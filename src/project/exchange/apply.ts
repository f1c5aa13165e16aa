import { beginStep, type Job, orTakeBack, partOf } from '../../core/job.ts';
import { listTracks } from '../../core/labels/labels.ts';
import { revertEach } from '../labels/edit-each.ts';
import { applyMerge, type MergeRecord, type MergeWorkspace, revertMerge } from '../merge/apply.ts';
import type { MergeStrategy } from '../merge/strategy.ts';
import type { Aside, AsideRequest } from './aside.ts';
import type { ImportPlan } from './plan.ts';

export interface ImportWorkspace extends MergeWorkspace {
  /** Runs `changeAside`, on a thread that may read pose files. */
  aside: (request: AsideRequest) => Promise<Aside | undefined>;
}

export interface ImportRecord extends MergeRecord {
  /** What takes back the changes beside the open labels, in the order in which those were made. */
  asides: Aside[];
}

/** If it is cancelled, it takes back what it has done. */
export async function applyImport(
  space: ImportWorkspace,
  plan: ImportPlan,
  options: { strategy: MergeStrategy; what: string; record: ImportRecord },
  job: Job = {},
): Promise<void> {
  const { strategy, what, record } = options;
  const own = plan.recordings.filter(({ annotator }) => annotator === undefined);
  const annotators = new Set(plan.recordings.flatMap(({ annotator }) => annotator ?? []));
  const changes: Aside[] = [
    ...[...annotators].map((annotator): Aside => ({ kind: 'join', annotator })),
    ...plan.recordings.flatMap(({ annotator, files: { id }, labels }): Aside[] =>
      annotator === undefined ? [] : [{ kind: 'merge', annotator, id, labels, strategy }],
    ),
    ...plan.predictions.map(({ id, tracks }): Aside => ({ kind: 'predictions', id, tracks: listTracks(tracks) })),
  ];
  const share = own.length / (own.length + changes.length || 1);
  await applyMerge(space, { ...plan, recordings: own }, options, partOf(job, 0, share));
  const changeAsides = async () => {
    for (const [i, change] of changes.entries()) {
      beginStep(partOf(job, share, 1), i / changes.length, 'Merging labels');
      const back = await space.aside({ change, what, behaviors: space.listed() });
      if (back) record.asides.push(back);
    }
  };
  await orTakeBack(job, changeAsides, (back) => revertImport(space, record, `Cancelled: ${what}`, back));
}

/** Takes an import back. Labels changed since are kept. A cancel is heard until the open labels are all changed. */
export async function revertImport(space: ImportWorkspace, record: ImportRecord, what: string, job: Job = {}) {
  const { edits, asides } = record;
  const share = edits.length / (edits.length + asides.length || 1);
  await revertEach(space.store, edits, what, partOf(job, 0, share));
  for (const [i, change] of asides.toReversed().entries()) {
    partOf(job, share, 1).progress?.(i / asides.length, 'Changing labels');
    await space.aside({ change, what, behaviors: space.listed() });
  }
  await revertMerge(space, { ...record, edits: [] }, what);
}
