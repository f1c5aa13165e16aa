import type { Counts } from '../../core/tracks/track.ts';
import type { LabelSummary } from '../../project/labels/summary.ts';
import { useProject } from '../state/project.ts';

const NONE: Counts = { presentFrames: 0, presentBouts: 0, absentFrames: 0, absentBouts: 0 };

/** In place of a count while the project's labels are being read. */
export const UNCOUNTED = { text: '…', title: 'Still counting' };

let cache: { inputs: unknown[]; byBehavior: Map<string, Counts> } | undefined;

/** A behavior's counts over the project's recordings. The same object until they change. */
export function projectCounts(summaries: ReadonlyMap<string, LabelSummary>, behavior: string): Counts {
  const { recordings } = useProject.getState().index;
  if (cache?.inputs[0] !== summaries || cache.inputs[1] !== recordings) {
    const byBehavior = new Map<string, Counts>();
    for (const counts of recordings.flatMap(({ id }) => summaries.get(id)?.behaviors ?? [])) {
      const sum = { ...(byBehavior.get(counts.name) ?? NONE) };
      for (const key of Object.keys(NONE) as (keyof Counts)[]) sum[key] += counts[key];
      byBehavior.set(counts.name, sum);
    }
    cache = { inputs: [summaries, recordings], byBehavior };
  }
  return cache.byBehavior.get(behavior) ?? NONE;
}
