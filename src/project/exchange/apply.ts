import { type Job, partOf } from '../../core/job.ts';
import { listTracks } from '../../core/labels/labels.ts';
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
  for (const [i, change] of changes.entries()) {
    job.signal?.throwIfAborted();
    partOf(job, share, 1).progress?.(i / changes.length, 'Merging labels');
    const back = await space.aside({ change, what, behaviors: space.listed() });
    if (back) record.asides.push(back);
  }
}

/** Takes an import back. Labels changed since are kept. */
export async function revertImport(space: ImportWorkspace, record: ImportRecord, what: string): Promise<void> {
  for (const change of record.asides.toReversed()) await space.aside({ change, what, behaviors: space.listed() });
  await revertMerge(space, record, what);
}
