import type { BoutRef } from '../../core/bouts/bout.ts';
import { type Outcome, stretchesOf } from '../../core/bouts/frame-scores.ts';
import { boutMatcher, type BoutScore, type Comparison } from '../../core/bouts/ground-truth.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import type { Evaluation } from '../../project/postprocess/evaluate.ts';
import { openBouts } from '../bouts/browsing.ts';

// The ways from an evaluation's numbers and marks back to the frames that they count.

function refsOf({ recording = '', subject }: Comparison, bouts: readonly Interval[], behavior: string): BoutRef[] {
  return bouts.map(({ start, end }) => ({ recording, subject, behavior, start, end }));
}

const COUNTS = { tp: 'found', fn: 'missed', fp: 'false' } as const;

export type Count = keyof typeof COUNTS;

export const isCount = (column: string): column is Count => Object.hasOwn(COUNTS, column);

export function openCounted({ comparisons, request }: Evaluation, score: BoutScore, ...counts: Count[]): void {
  const bouts = comparisons.flatMap((comparison) => {
    const matched = boutMatcher(comparison, request)(score);
    const counted = counts.flatMap((count) =>
      matched[count === 'fp' ? 'predicted' : 'truth'].filter(({ iou }) => iou >= score.threshold === (count === 'tp')),
    );
    return refsOf(comparison, counted, request.behavior);
  });
  openBouts(`${request.behavior}: ${counts.map((count) => COUNTS[count]).join(' and ')} bouts`, bouts);
}

const OUTCOMES: Record<Outcome, string> = { TP: 'found', TN: 'rightly rejected', FP: 'false', FN: 'missed' };

/** Of all videos, unless one is named. */
export function openFrames(
  { comparisons, request }: Evaluation,
  video: string | undefined,
  ...outcomes: Outcome[]
): void {
  const stretches = comparisons
    .filter((comparison) => comparison.video === (video ?? comparison.video))
    .flatMap((comparison) => {
      const own = outcomes.flatMap((outcome) => stretchesOf(comparison, outcome)).sort((a, b) => a.start - b.start);
      return refsOf(comparison, own, request.behavior);
    });
  openBouts(`${request.behavior}: ${outcomes.map((outcome) => OUTCOMES[outcome]).join(' and ')} frames`, stretches);
}

/** A lane's bouts, beginning with the one nearest to `frame`. */
export function openLane(behavior: string, comparison: Comparison, bouts: readonly Interval[], frame: number): void {
  const gap = ({ start, end }: Interval) => Math.max(start - frame, frame - end, 0);
  const nearest = bouts.reduce((best, bout, i) => (gap(bout) < gap(bouts[best]) ? i : best), 0);
  const turned = [...bouts.slice(nearest), ...bouts.slice(0, nearest)];
  openBouts(`${behavior} in ${comparison.video}`, refsOf(comparison, turned, behavior));
}
