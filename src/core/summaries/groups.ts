import { groupBy, byName } from '../collections.ts';
import type { ScoredRecording } from './scored.ts';

export const ALL = 'All';
export const UNTAGGED = '(none)';

/** Without a tag, all recordings are one group. */
export const groupOf = ({ tags }: ScoredRecording, tag?: string): string =>
  tag === undefined ? ALL : tags.get(tag) || UNTAGGED;

export const groupNames = (items: readonly { group: string }[]): string[] =>
  [...new Set(items.map(({ group }) => group))].sort(byName);

/** The items that share a key, in order of first appearance. */
export const gather = <T>(items: readonly T[], keyOf: (item: T) => string | number): T[][] => [
  ...groupBy(items, keyOf).values(),
];

export interface Average {
  /** The values that are not missing. */
  n: number;
  mean: number;
  /** The standard error of the mean; NaN below two values. */
  sem: number;
}

export function average(all: readonly number[]): Average {
  const values = all.filter((value) => !Number.isNaN(value));
  const n = values.length;
  const mean = values.reduce((sum, value) => sum + value, 0) / n;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { n, mean, sem: n < 2 ? NaN : Math.sqrt(squares / (n - 1) / n) };
}
