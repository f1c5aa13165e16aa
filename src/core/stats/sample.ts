import { spreadOf } from '../agreement/spread.ts';
import { student95 } from './distributions.ts';

export type Sample = readonly number[];

/** The spread of a sample, with the standard error of its mean and the mean's 95 % interval. */
export function describe(values: Sample) {
  const spread = spreadOf(values);
  const sem = spread.sd / Math.sqrt(spread.n);
  const reach = spread.n > 1 ? sem * student95(spread.n - 1) : NaN;
  return { ...spread, sem, low: spread.mean - reach, high: spread.mean + reach };
}

/** Ranks from 1, with equal values sharing their mean rank. `ties` is the sum of t³ − t over sets of t equal values. */
export function midRanks(values: Sample): { ranks: number[]; ties: number } {
  const order = [...values.keys()].sort((i, j) => values[i] - values[j]);
  const ranks = values.map(() => 0);
  let ties = 0;
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && values[order[end]] === values[order[start]]) end++;
    for (let at = start; at < end; at++) ranks[order[at]] = (start + end + 1) / 2;
    ties += (end - start) ** 3 - (end - start);
  }
  return { ranks, ties };
}

export const differences = (a: Sample, b: Sample): number[] => a.map((value, i) => value - b[i]);
