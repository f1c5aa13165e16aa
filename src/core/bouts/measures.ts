import { median } from '../stats/quantile.ts';
import type { Run } from './filter.ts';

/** Columns of the bout table that come from features, in the table's order. */
export const MEASURES = [
  'distance',
  'distance_threshold',
  'distance_seg',
  'closest_id',
  'closest_lixit',
  'closest_corner',
] as const;

export type Measure = (typeof MEASURES)[number];

/** One number to a run, or NaN. A measure without its signal is left out. */
export type Measures = Partial<Record<Measure, readonly number[]>>;

/** What is known of one animal's movement, frame by frame. */
export interface Movement {
  /** The rate that the speeds were computed for, which need not be the video's. */
  fps: number;
  speed?: Float64Array | Float32Array;
  outlineSpeed?: Float64Array | Float32Array;
  closestAnimal?: Float64Array | Float32Array;
  closestLixit?: Float64Array | Float32Array;
  closestCorner?: Float64Array | Float32Array;
}

/** Centimeters a second; slower movement is mostly the tracker's jitter. */
const MOVING_SPEED = 5;

export function measureRuns(runs: readonly Run[], movement: Movement): Measures {
  const distanceAbove = (least: number) => (speeds: ArrayLike<number>) => {
    let sum = 0;
    for (let i = 0; i < speeds.length; i++) if (speeds[i] > least) sum += speeds[i];
    return sum / movement.fps;
  };
  const measures: Measures = {};
  const add = (name: Measure, signal: Movement['speed'], reduce: (values: ArrayLike<number>) => number) => {
    if (signal) measures[name] = runs.map(({ start, duration }) => reduce(signal.subarray(start, start + duration)));
  };
  add('distance', movement.speed, distanceAbove(-Infinity));
  add('distance_threshold', movement.speed, distanceAbove(MOVING_SPEED));
  add('distance_seg', movement.outlineSpeed, distanceAbove(-Infinity));
  add('closest_id', movement.closestAnimal, median);
  add('closest_lixit', movement.closestLixit, median);
  add('closest_corner', movement.closestCorner, median);
  return measures;
}
