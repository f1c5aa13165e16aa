import type { Instances } from './instances.ts';

/** How far an animal typically moves in one frame, and at most in a long gap, in body sizes. */
const STEP = 0.1;
const WIDEST_SPREAD = 10;
/** The cost of going out of sight, which an animal does in about one frame of twenty. */
const GAP_COST = 3;
/** No jump, however wild, costs more. */
const HIGHEST_COST = 1000;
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

/**
 * Half how far the points that both have moved one by one, which tells animals apart by their heading, and half how
 * far they moved together, which forgives a flipped head and tail. With no point in common, the centers are used.
 */
function distance(instances: Instances, a: number, b: number): number {
  const { points, keypoints } = instances;
  let [sum, sumX, sumY, shared] = [0, 0, 0, 0];
  for (let i = 0; i < keypoints * 2; i += 2) {
    const dx = points[a * keypoints * 2 + i] - points[b * keypoints * 2 + i];
    const dy = points[a * keypoints * 2 + i + 1] - points[b * keypoints * 2 + i + 1];
    if (Number.isNaN(dx)) continue;
    sum += Math.sqrt(dx * dx + dy * dy);
    sumX += dx;
    sumY += dy;
    shared++;
  }
  if (shared > 0) return (sum + Math.sqrt(sumX * sumX + sumY * sumY)) / (2 * shared);
  const [from, to] = [boundsOf(instances, a), boundsOf(instances, b)];
  return Math.hypot(from.x - to.x, from.y - to.y);
}

/** A random walk: the longer an animal was out of sight, the farther away it may turn up. */
export function motionOf(instances: Instances, chosen: readonly number[]): Motion {
  const size = bodySize(instances, chosen);
  return {
    cost(from, to) {
      const elapsed = instances.frames[to] - instances.frames[from];
      const spread = Math.min(WIDEST_SPREAD, STEP * Math.sqrt(elapsed));
      const surprise = distance(instances, from, to) / size / spread;
      return Math.min(HIGHEST_COST, 2 * Math.log(spread) + surprise + (elapsed > 1 ? GAP_COST : 0));
    },
    entryCost: 2 * Math.log(WIDEST_SPREAD) + 1 + GAP_COST,
  };
}
