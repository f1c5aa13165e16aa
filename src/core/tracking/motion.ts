import type { Instances } from './instances.ts';

/** How far an animal typically moves in one frame, and at most in a long gap, in body sizes. */
const STEP = 0.1;
const WIDEST_SPREAD = 10;
const SIZE_SAMPLES = 500;

/** Costs are negative log likelihoods, so they add up along a path. */
export interface Motion {
  /** The cost of two instances being the same animal, `from` in an earlier frame than `to`. */
  cost(from: number, to: number): number;
  /** The cost of an animal turning up with no past to go by. */
  entryCost: number;
}

function boundsOf({ points, keypoints }: Instances, instance: number) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = instance * keypoints * 2; at < (instance + 1) * keypoints * 2; at += 2) {
    if (Number.isNaN(points[at])) continue;
    [left, right] = [Math.min(left, points[at]), Math.max(right, points[at])];
    [top, bottom] = [Math.min(top, points[at + 1]), Math.max(bottom, points[at + 1])];
  }
  return { x: (left + right) / 2, y: (top + bottom) / 2, size: Math.hypot(right - left, bottom - top) };
}

/** The median size of an instance. Single points have none, so then it is a guess from the size of the scene. */
function bodySize(instances: Instances, chosen: readonly number[]): number {
  const stride = Math.ceil(chosen.length / SIZE_SAMPLES);
  const sample = chosen.filter((_, i) => i % stride === 0).map((instance) => boundsOf(instances, instance));
  const sizes = sample.map(({ size }) => size).filter((size) => size > 0);
  if (sizes.length > 0) return sizes.sort((a, b) => a - b)[sizes.length >> 1];
  const extent = (values: number[]) => Math.max(...values) - Math.min(...values);
  return Math.hypot(extent(sample.map(({ x }) => x)), extent(sample.map(({ y }) => y))) / 10 || 1;
}

/** The mean distance between the points that both have, or else between their centers. */
function distance(instances: Instances, a: number, b: number): number {
  const { points, keypoints } = instances;
  let [sum, shared] = [0, 0];
  for (let i = 0; i < keypoints * 2; i += 2) {
    const dx = points[a * keypoints * 2 + i] - points[b * keypoints * 2 + i];
    const dy = points[a * keypoints * 2 + i + 1] - points[b * keypoints * 2 + i + 1];
    if (Number.isNaN(dx)) continue;
    sum += Math.sqrt(dx * dx + dy * dy);
    shared++;
  }
  if (shared > 0) return sum / shared;
  const [from, to] = [boundsOf(instances, a), boundsOf(instances, b)];
  return Math.hypot(from.x - to.x, from.y - to.y);
}

/** A random walk with heavy tails: the longer an animal was out of sight, the farther away it may turn up. */
export function motionOf(instances: Instances, chosen: readonly number[]): Motion {
  const size = bodySize(instances, chosen);
  return {
    cost(from, to) {
      const spread = Math.min(WIDEST_SPREAD, STEP * Math.sqrt(instances.frames[to] - instances.frames[from]));
      const surprise = distance(instances, from, to) / size / spread;
      return 2 * Math.log(spread) + 2 * Math.log1p(surprise * surprise);
    },
    entryCost: 2 * Math.log(WIDEST_SPREAD) + 2,
  };
}
