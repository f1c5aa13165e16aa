import { quantile } from '../stats/quantile.ts';
import { seededRandom } from '../random.ts';
import type { Coefficient } from './coefficients.ts';
import { addTally, emptyTally, type Tally } from './tally.ts';

/** A value with its 95% interval. NaN is undefined. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

export interface Resampling {
  /** 0 for no intervals. */
  resamples: number;
  seed: number;
}

export const MAX_RESAMPLES = 20_000;

function sumRows(rows: readonly (readonly Tally[])[], columns: number, raters: number): Tally[] {
  const sums = Array.from({ length: columns }, () => emptyTally(raters));
  for (const row of rows) for (let column = 0; column < columns; column++) addTally(sums[column], row[column]);
  return sums;
}

/**
 * Pools a row of tallies per recording, and resamples whole recordings, since frames are not independent. `estimate`
 * gives a coefficient of some columns with its percentile interval.
 */
export function pool(all: readonly (readonly Tally[])[], columns: number, raters: number, options: Resampling) {
  const rows = all.filter((row) => row.some(({ compared }) => compared > 0));
  const totals = sumRows(rows, columns, raters);
  const random = seededRandom(options.seed);
  const draw = () => rows.map(() => rows[Math.floor(random() * rows.length)]);
  const resampled = Array.from({ length: rows.length > 1 ? options.resamples : 0 }, () =>
    sumRows(draw(), columns, raters),
  );

  function estimate(coefficient: Coefficient, chosen: readonly number[], needs: 'compared' | 'complete'): Estimate {
    const of = (sums: readonly Tally[]) => coefficient(chosen.map((column) => sums[column]));
    const value = of(totals);
    const values = Float64Array.from(resampled, of).filter((one) => !Number.isNaN(one));
    // One recording, drawn again and again, would give an interval of no width.
    const informative = rows.filter((row) => chosen.some((column) => row[column][needs] > 0 && row[column].yes > 0));
    if (Number.isNaN(value) || informative.length < 2 || values.length === 0) return { value, low: NaN, high: NaN };
    values.sort();
    return { value, low: quantile(values, 0.025), high: quantile(values, 0.975) };
  }

  return { totals, recordings: rows.length, estimate };
}
