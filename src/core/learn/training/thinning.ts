import { totalFrames } from '../../tracks/interval.ts';
import type { FoldSpan } from './folds.ts';
import type { Plan } from './plan.ts';

const MAX_ROWS_PER_BEHAVIOR = 16_000;
const MAX_TABLE_BYTES = 256 * 2 ** 20;

/** The share of a behavior's labeled frames that become rows. */
export interface KeptShare {
  present: number;
  absent: number;
}

/** Steps of the golden ratio spread evenly at any share, and a smaller share keeps a subset of a larger one's frames. */
export function isKept(frame: number, { present }: FoldSpan, share: KeptShare): boolean {
  return (Math.imul(frame, 0x9e3779b9) >>> 0) / 2 ** 32 < (present ? share.present : share.absent);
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
 * half of it. The budget shrinks when the table of all behaviors would be too large.
 */
export function keptShares(plan: Plan, columns: number): KeptShare[] {
  const subjects = plan.recordings.flatMap(({ subjects }) => subjects);
  const counts = plan.behaviors.map((_, behavior) => {
    const spans = subjects.flatMap((subject) => subject.spans[behavior]);
    return [true, false].map((present) => totalFrames(spans.filter((span) => span.present === present)));
  });
  const copies = plan.behaviors.some(({ symmetric }) => symmetric) ? 2 : 1;
  for (let budget = MAX_ROWS_PER_BEHAVIOR; ; budget *= 0.7) {
    const shareOf = (own: number, other: number) => Math.min(1, Math.max(budget / 2, budget - other) / own);
    const shares = counts.map(([present, absent]) => ({
      present: shareOf(present, absent),
      absent: shareOf(absent, present),
    }));
    const rows = subjects.reduce((sum, { spans }) => sum + keptFrames(spans, shares).length, 0);
    if (copies * rows * columns * Float32Array.BYTES_PER_ELEMENT <= MAX_TABLE_BYTES) return shares;
  }
}
