import type { Correction } from '../labels/corrections.ts';
import { correctPose } from '../pose/correct.ts';
import { type Box, boxAround } from '../pose/extent.ts';
import type { Pose } from '../pose/pose.ts';
import { clip, type Interval } from '../tracks/interval.ts';

export interface Placement {
  scale: readonly [number, number];
  shift: readonly [number, number];
}

/** A copy of some frames, counted from 0, in the picture's two dimensions and under the corrected identities. */
export function cutPose(pose: Pose, span: Interval, corrections: readonly Correction[], place: Placement): Pose {
  const frames = span.end - span.start;
  const { keypoints, edges, dimensions } = pose;
  const placed = (value: number, axis: number) => value * place.scale[axis] + place.shift[axis];
  const within = (row: number) => [span.start, span.end].map((at) => row * pose.frames + Math.min(at, pose.frames));
  const animals = pose.animals.map((animal) => {
    const coordinates = new Float32Array(keypoints.length * 2 * frames).fill(NaN);
    const confidence = animal.confidence && new Float32Array(keypoints.length * frames);
    const present = new Uint8Array(frames);
    present.set(animal.present.subarray(...within(0)));
    for (const keypoint of keypoints.keys()) {
      confidence?.set(animal.confidence?.subarray(...within(keypoint)) ?? [], keypoint * frames);
      for (const axis of [0, 1]) {
        const values = animal.coordinates.subarray(...within(keypoint * dimensions + axis));
        const row = (keypoint * 2 + axis) * frames;
        for (let i = 0; i < values.length; i++) coordinates[row + i] = placed(values[i], axis);
      }
    }
    return { name: animal.name, coordinates, confidence, present };
  });
  const landmarks = pose.landmarks.map((landmark) => ({
    ...landmark,
    points: landmark.points.map(([x, y]) => [placed(x, 0), placed(y, 1)]),
  }));
  const swaps = clip(corrections, span).map((one) => ({
    ...one,
    start: one.start - span.start,
    end: one.end - span.start,
  }));
  return correctPose({ frames, dimensions: 2, keypoints, edges, animals, landmarks }, swaps);
}

/** Where a camera looks in each frame to keep some animals in its middle, and how much it must take in. */
export interface Framing {
  x: Float32Array;
  y: Float32Array;
  side: number;
}

const STEADY_SECONDS = 0.4;
/** Room around one animal, and around the box of several, as multiples of their size. */
const ROOM = { one: 2.2, several: 1.4 };

function movingMean(values: Float32Array, reach: number): Float32Array {
  const sums = new Float64Array(values.length + 1);
  values.forEach((value, i) => (sums[i + 1] = sums[i] + value));
  return values.map((_, i) => {
    const [from, to] = [Math.max(0, i - reach), Math.min(values.length, i + reach + 1)];
    return (sums[to] - sums[from]) / (to - from);
  });
}

/** For a pose from `cutPose`. While the animals are lost the camera waits; undefined if they are never seen. */
export function framingOf(pose: Pose, animals: readonly number[], bout: Interval, fps: number): Framing | undefined {
  const boxesOf = (chosen: readonly number[]) => {
    const shown = chosen.flatMap((animal) => pose.animals.at(animal) ?? []);
    return Array.from({ length: pose.frames }, (_, frame) => boxAround(pose, shown, frame));
  };
  const boxes = boxesOf(animals);
  let last = boxes.find(Boolean);
  if (!last) return undefined;
  const held = boxes.map((box) => (last = box ?? last)!);
  const reach = Math.ceil((STEADY_SECONDS * fps) / 2);
  const steady = (middle: (box: Box) => number) =>
    movingMean(movingMean(Float32Array.from(held, middle), reach), reach);
  // Nearly the largest, since a tracker throws a point far off now and then.
  const sizeOf = (list: (Box | undefined)[]) => {
    const sides = list.flatMap((box) => (box ? Math.max(box.right - box.left, box.bottom - box.top) : []));
    return Float32Array.from(sides).sort()[Math.floor(0.9 * sides.length)] ?? 0;
  };
  const own = sizeOf(animals.length > 1 ? boxesOf([animals[0]]) : boxes);
  return {
    x: steady(({ left, right }) => (left + right) / 2),
    y: steady(({ top, bottom }) => (top + bottom) / 2),
    side: Math.max(ROOM.one * own, ROOM.several * sizeOf(held.slice(bout.start, bout.end))),
  };
}
