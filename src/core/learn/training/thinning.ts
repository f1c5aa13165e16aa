import { totalFrames } from '../../tracks/interval.ts';
import type { FoldSpan } from './folds.ts';
import type { TrainingOptions } from './inputs.ts';
import { type Plan, usualRate } from './plan.ts';

const MAX_ROWS_PER_BEHAVIOR = 18_000;
const EDGE_SECONDS = 1;
const EDGE_PREFERENCE = 8;
const MAX_TABLE_BYTES = 256 * 2 ** 20;

/** The share of a behavior's labeled frames that become rows. */
export interface KeptShare {
  present: number;
  absent: number;
  /** Of the absent frames within `edgeFrames` of either end of their stretch. */
  edge: number;
  edgeFrames: number;
  /** Of the unlabeled frames that are taken for absent. */
  assumed: number;
}

/** Steps of the golden ratio spread evenly at any share, and a smaller share keeps a subset of a larger one's frames. */
export function isKept(frame: number, { present, start, end, assumed }: FoldSpan, share: KeptShare): boolean {
  const atEdge = frame < start + share.edgeFrames || frame >= end - share.edgeFrames;
  const kept = assumed ? share.assumed : present ? share.present : atEdge ? share.edge : share.absent;
  return (Math.imul(frame, 0x9e3779b9) >>> 0) / 2 ** 32 < kept;
}

/** The frames that any of the behaviors keeps. `spans` and `shares` have an entry per behavior. */
export function keptFrames(spans: FoldSpan[][], shares: KeptShare[]): Int32Array {
  const frames = new Set<number>();
  spans.forEach((all, behavior) => {
    for (const span of all)
      for (let frame = span.start; frame < span.end; frame++)
        if (isKept(frame, span, shares[behavior])) frames.add(frame);
  });
  return Int32Array.from(frames).sort();
}

/**
 * Neighboring frames say nearly the same, so past a budget of rows they are thinned. The rarer class may take up to
 * half of it. Absent frames next to a bout are the hardest to tell from it, so they are thinned less than the others.
 * A `negativeShare` takes the budget's place. Either shrinks when the table of all behaviors would be too large.
 */
export function keptShares(
  plan: Plan,
  columns: number,
  { negativeShare, unknownShare = 0, augment }: TrainingOptions = {},
): KeptShare[] {
  const subjects = plan.recordings.flatMap(({ subjects }) => subjects);
  const edgeFrames = Math.round(EDGE_SECONDS * usualRate(plan));
  const counts = plan.behaviors.map((_, behavior) => {
    const spans = subjects.flatMap((subject) => subject.spans[behavior]).filter(({ assumed }) => !assumed);
    const gaps = spans.filter(({ present }) => !present);
    const edge = gaps.reduce((sum, { start, end }) => sum + Math.min(end - start, 2 * edgeFrames), 0);
    return { present: totalFrames(spans) - totalFrames(gaps), absent: totalFrames(gaps), edge };
  });
  const copies = 1 + +plan.behaviors.some(({ symmetric }) => symmetric) + +Boolean(augment);
  for (let budget = MAX_ROWS_PER_BEHAVIOR; ; budget *= 0.7) {
    const rowsFor = (own: number, other: number) => Math.min(own, Math.max(budget / 2, budget - other));
    const shares = counts.map(({ present, absent, edge }): KeptShare => {
      const shrunk = budget / MAX_ROWS_PER_BEHAVIOR;
      const assumed = shrunk * unknownShare;
      if (negativeShare)
        return { present: shrunk, absent: shrunk * negativeShare, edge: shrunk * negativeShare, edgeFrames, assumed };
      const rows = rowsFor(absent, present);
      const edgeRows = Math.min(edge, (rows * EDGE_PREFERENCE * edge) / (EDGE_PREFERENCE * edge + absent - edge));
      const rest = (rows - edgeRows) / (absent - edge);
      return { present: rowsFor(present, absent) / present, absent: rest, edge: edgeRows / edge, edgeFrames, assumed };
    });
    const rows = subjects.reduce((sum, { spans }) => sum + keptFrames(spans, shares).length, 0);
    if (copies * rows * columns * Float32Array.BYTES_PER_ELEMENT <= MAX_TABLE_BYTES) return shares;
  }
}
