import { sum } from '../collections.ts';
import { NORMAL_95 } from './distributions.ts';
import { rankSumChances, signedRankChances } from './rank-distributions.ts';
import { type Estimate, estimate, turningPoint } from './result.ts';
import type { Sample } from './sample.ts';

export const RANK_BISERIAL = 'rank-biserial r';

/** A share from 0 to 1 as an r from −1 to 1. Its interval holds each share within 1.96 of its own standard errors. */
function scoreEstimate(share: number, varianceAt: (share: number) => number): Estimate {
  const isNear = (other: number) => (other - share) ** 2 <= NORMAL_95 ** 2 * varianceAt(other);
  const limit = (end: number) => 2 * turningPoint(share, end, isNear) - 1;
  return estimate(RANK_BISERIAL, 2 * share - 1, [limit(0), limit(1)]);
}

/** With Newcombe's score interval, which has a width even where the groups do not overlap. */
export function rankBiserial(u: number, n1: number, n2: number): Estimate {
  const others = (n1 + n2) / 2 - 1;
  return scoreEstimate(
    u / (n1 * n2),
    (p) => (p * (1 - p) * (1 + others * ((1 - p) / (2 - p) + p / (1 + p)))) / (n1 * n2),
  );
}

/** With Wilson's interval, for the number of trials that gives the signed-rank sum its variance under no effect. */
export function pairedRankBiserial(positiveSum: number, ranks: Sample): Estimate {
  const total = sum(ranks);
  const trials = total ** 2 / sum(ranks.map((rank) => rank ** 2));
  return scoreEstimate(positiveSum / total, (p) => (p * (1 - p)) / trials);
}

/** The `k`th smallest, from 1, of xs[i] + ys[j], without listing them all. Both rise; `isHalf` keeps only j ≥ i. */
function smallestSum(xs: Float64Array, ys: Float64Array, k: number, isHalf: boolean): number {
  let [low, high] = [xs[0] + ys[0], xs[xs.length - 1] + ys[ys.length - 1]];
  while (low < high) {
    const middle = (low + high) / 2 < high ? (low + high) / 2 : low;
    let [count, below, above] = [0, low, high];
    for (let i = 0, end = ys.length; i < xs.length; i++) {
      while (end > 0 && xs[i] + ys[end - 1] > middle) end--;
      count += Math.max(0, end - (isHalf ? i : 0));
      if (end > 0) below = Math.max(below, xs[i] + ys[end - 1]);
      if (end < ys.length) above = Math.min(above, xs[i] + ys[end]);
    }
    if (count >= k) high = below;
    else low = above;
  }
  return low;
}

/** The median of `count` values, and the interval from the `depth`th smallest to the `depth`th largest. */
function medianEstimate(name: string, count: number, depth: number, smallest: (k: number) => number): Estimate {
  const value = (smallest(Math.floor((count + 1) / 2)) + smallest(Math.ceil((count + 1) / 2))) / 2;
  return estimate(name, value, depth > 0 ? [smallest(depth), smallest(count + 1 - depth)] : undefined);
}

/** 0 where the samples are too small for any interval to reach 95 %. */
const exactDepth = (chances: Float64Array) => chances.findIndex((chance) => chance > 0.025 + 1e-12);

const normalDepth = (count: number, variance: number) => Math.floor(count / 2 - NORMAL_95 * Math.sqrt(variance) + 0.5);

export function hodgesLehmannShift(a: Sample, b: Sample): Estimate {
  const [xs, ys] = [Float64Array.from(a).sort(), Float64Array.from(b, (value) => 0 - value).sort()];
  const count = a.length * b.length;
  const depth =
    count <= 2500 || Math.min(a.length, b.length) <= 8
      ? exactDepth(rankSumChances(a.length, b.length))
      : normalDepth(count, (count * (a.length + b.length + 1)) / 12);
  return medianEstimate('Hodges-Lehmann shift', count, depth, (k) => smallestSum(xs, ys, k, false));
}

/** The median of the means of every two values. */
export function pseudomedian(values: Sample): Estimate {
  const halves = Float64Array.from(values, (value) => value / 2).sort();
  const n = values.length;
  const count = (n * (n + 1)) / 2;
  const depth =
    n <= 50
      ? exactDepth(signedRankChances(values.map((_, i) => i + 1)))
      : normalDepth(count, (count * (2 * n + 1)) / 12);
  return medianEstimate('pseudomedian difference', count, depth, (k) => smallestSum(halves, halves, k, true));
}
