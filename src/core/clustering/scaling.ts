import type { Scaling } from './chunk.ts';
import type { ClusterModel, Columns } from './model.ts';

export interface Moments {
  count: number;
  mean: number;
  /** The sum of squared distances from the mean. */
  squares: number;
}

export function momentsOf(column: ArrayLike<number>): Moments {
  let count = 0;
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < column.length; i++) {
    if (!Number.isFinite(column[i])) continue;
    count++;
    sum += column[i];
  }
  const mean = sum / (count || 1);
  for (let i = 0; i < column.length; i++) {
    const gap = column[i] - mean;
    if (Number.isFinite(gap)) squares += gap * gap;
  }
  return { count, mean, squares };
}

export function joinMoments(a: Moments, b: Moments): Moments {
  const [count, gap] = [a.count + b.count, b.mean - a.mean];
  const share = b.count / (count || 1);
  return { count, mean: a.mean + gap * share, squares: a.squares + b.squares + gap * gap * a.count * share };
}

/** The population standard deviation, or 1 for a feature that is constant but for rounding. */
export function divisorOf({ count, mean, squares }: Moments): number {
  const sd = Math.sqrt(squares / count);
  return sd > 1e-10 * Math.abs(mean) ? sd : 1;
}

/** Rows are measured from `origins`, near their middle. That changes no distance, and lets 32-bit sums stay precise. */
export function scalingOf(model: Omit<ClusterModel, 'centroids'>, columns: Columns, origins: number[]): Scaling {
  const divisors = model.normalize === 'recording' ? columns.map((column) => divisorOf(momentsOf(column))) : model.sds;
  return {
    factors: model.weights.map((weight, feature) => weight / divisors[feature]),
    origins,
    fills: model.medians.map((median, feature) => median - origins[feature]),
  };
}
