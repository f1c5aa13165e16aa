import { sum } from '../collections.ts';

function cumulative(counts: Float64Array, total: number): Float64Array {
  let reached = 0;
  return counts.map((count) => (reached += count) / total);
}

/** The chance that Mann and Whitney's U is at most 0, 1, … up to half of its range, without ties. */
export function rankSumChances(n1: number, n2: number): Float64Array {
  const [few, many] = [Math.min(n1, n2), Math.max(n1, n2)];
  const counts = new Float64Array(Math.floor((few * many) / 2) + 1);
  counts[0] = 1;
  let total = 1;
  // The counts are the coefficients of the product of (1 − q^(many + i)) / (1 − q^i).
  for (let i = 1; i <= few; i++) {
    for (let u = counts.length - 1; u >= many + i; u--) counts[u] -= counts[u - many - i];
    for (let u = i; u < counts.length; u++) counts[u] += counts[u - i];
    total *= (many + i) / i;
  }
  return cumulative(counts, total);
}

/** Over all choices of signs, the chance that the positive ones of these whole numbers sum to at most 0, 1, … */
export function signedRankChances(ranks: readonly number[]): Float64Array {
  const counts = new Float64Array(sum(ranks) + 1);
  counts[0] = 1;
  for (const rank of ranks) {
    for (let at = counts.length - 1; at >= rank; at--) counts[at] += counts[at - rank];
  }
  return cumulative(counts, 2 ** ranks.length);
}
