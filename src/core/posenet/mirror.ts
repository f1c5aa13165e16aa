import { sidePairs } from '../pose/anatomy-names.ts';
import { distanceBetween, type Points } from './labeled.ts';

/** A keypoint has a side if it lies this far from the midline on average, as a share of the body's length. */
const SIDED = 0.04;

function meanOf(instances: Points[], measure: (points: Points) => number): number {
  const values = instances.map(measure).filter(Number.isFinite);
  return values.reduce((sum, value) => sum + value, 0) / Math.max(1, values.length);
}

/**
 * The keypoint that each becomes in a mirror. Null if the labels have a side that their names do not tell, as with
 * "ear1" and "ear2": mirrored frames would then teach the network to confuse the two.
 */
export function mirrorOf(keypoints: string[], instances: Points[]): number[] | null {
  const mirror = keypoints.map((_, k) => k);
  for (const [left, right] of sidePairs(keypoints).map((pair) => pair.map((name) => keypoints.indexOf(name)))) {
    [mirror[left], mirror[right]] = [right, left];
  }
  const midline = mirror.filter((partner, k) => partner === k);
  const axes = midline.flatMap((a) =>
    midline.filter((b) => b > a).map((b) => ({ a, b, length: meanOf(instances, (p) => distanceBetween(p, a, b)) })),
  );
  // Whoever names some sides names them all.
  if (axes.length === 0 || midline.length < keypoints.length) return mirror;
  const { a, b, length } = axes.reduce((longest, axis) => (axis.length > longest.length ? axis : longest));
  const sideways = mirror.map((_, k) =>
    meanOf(instances, (p) => {
      const area =
        (p[2 * b] - p[2 * a]) * (p[2 * k + 1] - p[2 * a + 1]) - (p[2 * b + 1] - p[2 * a + 1]) * (p[2 * k] - p[2 * a]);
      return area / distanceBetween(p, a, b);
    }),
  );
  // Two keypoints that keep to opposite sides of the midline, without being named as a pair.
  const unnamed = midline.map((k) => sideways[k] / length);
  return Math.max(...unnamed) > SIDED && Math.min(...unnamed) < -SIDED ? null : mirror;
}
