import { sum } from '../collections.ts';
import type { CorrectionName } from './names.ts';

/** Adjusted p-values in the order given. A NaN stays, and does not count as a test. */
export function adjustP(ps: readonly number[], correction: CorrectionName): number[] {
  const order = [...ps.keys()].filter((i) => !Number.isNaN(ps[i])).sort((i, j) => ps[i] - ps[j]);
  const m = order.length;
  const adjusted = ps.map((p) => m * p);
  if (correction === 'holm') {
    let most = 0;
    order.forEach((i, before) => (adjusted[i] = most = Math.max(most, (m - before) * ps[i])));
  } else if (correction !== 'bonferroni') {
    const factor = correction === 'fdr_by' ? sum(order.map((_, before) => 1 / (before + 1))) : 1;
    let least = Infinity;
    order.toReversed().forEach((i, after) => {
      least = Math.min(least, (m * ps[i]) / (m - after));
      adjusted[i] = factor * least;
    });
  }
  return adjusted.map((p) => Math.min(1, p));
}
