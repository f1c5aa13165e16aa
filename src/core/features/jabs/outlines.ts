import { InputError } from '../../errors.ts';
import type { AnimalPose } from '../../pose/pose.ts';
import { areaOf, convexHull, perimeterOf, smallestRectangle } from './geometry.ts';

/** All that the features need of an animal's outlines in one frame, in pixels. `mPQ` is the sum of x^P y^Q. */
export const MEASURES = [
  ...(['m00', 'm10', 'm01', 'm20', 'm11', 'm02', 'm30', 'm21', 'm12', 'm03'] as const),
  ...(['perimeter', 'hullPerimeter', 'hullArea', 'width', 'length', 'euler', 'holeArea'] as const),
];

export type Measure = (typeof MEASURES)[number];

export interface SegmentedAnimal extends AnimalPose {
  /** Laid out [measure][frame]; NaN in frames without an outline. */
  outlineMeasures?: Float64Array;
}

interface Outline {
  /** x, y, x, y and so on. */
  points: Int32Array;
  outer: boolean;
}

const LARGEST_SIDE = 2 ** 14;
const [CROSSING, ON_OUTLINE] = [1, 2];

function boundsOf(outlines: readonly Outline[]) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { points } of outlines) {
    for (let at = 0; at < points.length; at += 2) {
      left = Math.min(left, points[at]);
      right = Math.max(right, points[at]);
      top = Math.min(top, points[at + 1]);
      bottom = Math.max(bottom, points[at + 1]);
    }
  }
  const [width, height] = [right - left + 1, bottom - top + 1];
  if (Math.max(width, height) > LARGEST_SIDE)
    throw new InputError(`An animal's outline spans ${width} × ${height} pixels, so the segmentation is damaged.`);
  return { left, top, width, height };
}

type Bounds = ReturnType<typeof boundsOf>;

/** Marks the pixels on the outlines, and those at which a row passes in or out. */
function trace(outlines: readonly Outline[], { left, top, width, height }: Bounds): Uint8Array {
  const marks = new Uint8Array(width * height);
  for (const { points } of outlines) {
    for (let b = 0, a = points.length - 2; b < points.length; a = b, b += 2) {
      const x = points[a] - left;
      const y = points[a + 1] - top;
      const dx = points[b] - points[a];
      const dy = points[b + 1] - points[a + 1];
      const steps = Math.max(1, Math.abs(dx), Math.abs(dy));
      for (let step = 0; step < steps; step++)
        marks[Math.round(y + (dy * step) / steps) * width + Math.round(x + (dx * step) / steps)] |= ON_OUTLINE;
      for (let row = Math.min(0, dy); row < Math.max(0, dy); row++)
        marks[(y + row) * width + Math.ceil(x + (dx * row) / dy)] ^= CROSSING;
    }
  }
  return marks;
}

/** Over the pixels on an outline, or inside by the even-odd rule. */
function rawMoments(marks: Uint8Array, { left, top, width, height }: Bounds): number[] {
  const moments = new Array<number>(10).fill(0);
  for (let row = 0, at = 0; row < height; row++) {
    let [count, first, second, third, inside] = [0, 0, 0, 0, 0];
    for (let x = left; x < left + width; x++, at++) {
      inside ^= marks[at] & CROSSING;
      if (inside === 0 && marks[at] < ON_OUTLINE) continue;
      count++;
      first += x;
      second += x * x;
      third += x * x * x;
    }
    const y = top + row;
    const sums = [count, first, count * y, second, first * y, count * y * y];
    sums.push(third, second * y, first * y * y, count * y * y * y);
    for (let i = 0; i < sums.length; i++) moments[i] += sums[i];
  }
  return moments;
}

/** Only the highest and lowest vertex of each column can be on the hull. */
function hullOf(outlines: readonly Outline[], { left, width }: Bounds) {
  const lows = new Float64Array(width).fill(Infinity);
  const highs = new Float64Array(width).fill(-Infinity);
  for (const { points } of outlines) {
    for (let at = 0; at < points.length; at += 2) {
      const x = points[at] - left;
      lows[x] = Math.min(lows[x], points[at + 1]);
      highs[x] = Math.max(highs[x], points[at + 1]);
    }
  }
  const candidates: number[] = [];
  for (let x = 0; x < width; x++) if (lows[x] <= highs[x]) candidates.push(x, lows[x], x, highs[x]);
  return convexHull(Float64Array.from(candidates), candidates.length / 2);
}

/** The `MEASURES` of one frame's outlines, of which there is at least one. */
export function measureOutlines(outlines: readonly Outline[]): number[] {
  const bounds = boundsOf(outlines);
  const hull = hullOf(outlines, bounds);
  const holes = outlines.filter(({ outer }) => !outer);
  return [
    ...rawMoments(trace(outlines, bounds), bounds),
    outlines.reduce((sum, { points }) => sum + perimeterOf(points), 0),
    perimeterOf(hull),
    areaOf(hull),
    ...smallestRectangle(hull),
    outlines.length - 2 * holes.length,
    holes.reduce((sum, { points }) => sum + areaOf(points), 0),
  ];
}
