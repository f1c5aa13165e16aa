import { sum } from '../collections.ts';
import { quantile } from '../stats/quantile.ts';

/** Makes the median absolute deviation of normal values equal their standard deviation. */
const MAD_SCALE = 1.4826;

export function spreadOf(values: readonly number[]) {
  const sorted = Float64Array.from(values).sort();
  const [min, q1, median, q3, max] = [0, 0.25, 0.5, 0.75, 1].map((p) => quantile(sorted, p));
  const n = values.length;
  const mean = sum(values) / n;
  const squares = sum(values.map((value) => (value - mean) ** 2));
  const mad = MAD_SCALE * quantile(sorted.map((value) => Math.abs(value - median)).sort(), 0.5);
  const sd = n > 1 ? Math.sqrt(squares / (n - 1)) : NaN;
  return { n, mean, sd, populationSd: Math.sqrt(squares / n), min, q1, median, q3, max, mad };
}
