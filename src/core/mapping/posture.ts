import { quantile } from '../stats/quantile.ts';
import type { Features } from './features.ts';
import { absoluteGradient, meanAndDeviation, sortedSample, uniformFilter } from './filters.ts';
import { rowAt, type Rows } from './rows.ts';

const VIGOR_SECONDS = 0.5;
/** Of the posture's share. */
const VIGOR_SHARE = 0.25;

/** Two columns for each feature, and two for vigor. */
export const postureWidth = (features: number): number => 2 * (features + 1);

/** The logarithm of how fast all features together are changing. */
function vigorOf(columns: readonly Float32Array[], known: Uint8Array, fps: number): Float32Array {
  const sum = new Float32Array(known.length);
  for (const values of columns.filter(([first]) => !Number.isNaN(first))) {
    const gradient = absoluteGradient(values);
    for (let i = 0; i < sum.length; i++) sum[i] += gradient[i];
  }
  // Without a floor, a few frozen frames would set the scale for all the rest.
  const floor = 0.1 * meanAndDeviation(sum, known).mean || 1;
  return uniformFilter(sum, Math.round(VIGOR_SECONDS * fps)).map((value) => Math.log(floor + Math.max(0, value)));
}

interface Gauge {
  values: Float32Array;
  middle: number;
  deviation: number;
}

/** Kept, since a long recording's rows are asked for in many parts. */
const gauges = new WeakMap<Features, { known: Uint8Array; fps: number; all: Gauge[] }>();

function gaugesOf(features: Features, known: Uint8Array, fps: number): Gauge[] {
  const kept = gauges.get(features);
  if (kept?.known === known && kept.fps === fps) return kept.all;
  const all = [...features.columns, vigorOf(features.columns, known, fps)].map((values) => ({
    values,
    middle: quantile(sortedSample(values, known), 0.5),
    deviation: meanAndDeviation(values, known).deviation,
  }));
  gauges.set(features, { known, fps, all });
  return all;
}

/**
 * Fills the last columns of `rows`, which then add up to `share`. Each feature divides its part between a "high" and a
 * "low" column by how far it is from the animal's own median, so a Hellinger distance grows with that difference.
 */
export function writePosture(
  features: Features,
  known: Uint8Array,
  fps: number,
  frames: ArrayLike<number>,
  share: number,
  rows: Rows,
): void {
  const all = gaugesOf(features, known, fps);
  const first = rows.width - 2 * all.length;
  for (let i = 0; i < rows.count; i++) {
    const row = rowAt(rows, i);
    for (let gauge = 0; gauge < all.length; gauge++) {
      const { values, middle, deviation } = all[gauge];
      const part = share * (gauge === all.length - 1 ? VIGOR_SHARE : (1 - VIGOR_SHARE) / (all.length - 1));
      const score = deviation > 0 ? (values[frames[i]] - middle) / deviation : 0;
      // This slope makes the logistic curve follow the normal distribution's.
      const high = 1 / (1 + Math.exp(-1.7 * score));
      row[first + 2 * gauge] = part * high;
      row[first + 2 * gauge + 1] = part * (1 - high);
    }
  }
}
