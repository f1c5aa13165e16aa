import { type AnimalPose, column, type Pose } from './pose.ts';

/** Up to `count` frames in which the animal was found, spread evenly over the recording. */
export function sampleFrames(animal: AnimalPose, count: number): number[] {
  const { present } = animal;
  const step = Math.max(1, present.length / count);
  const frames: number[] = [];
  for (let slot = 0; slot * step < present.length; slot++) {
    const end = Math.min(present.length, Math.floor((slot + 1) * step));
    let frame = Math.floor(slot * step);
    while (frame < end && !present[frame]) frame++;
    if (frame < end) frames.push(frame);
  }
  return frames;
}

/** Ignores missing values; NaN when there are no others. */
export function quantile(values: readonly number[], fraction: number): number {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  return sorted.length > 0 ? sorted[Math.round(fraction * (sorted.length - 1))] : NaN;
}

export function valuesAt(pose: Pose, animal: AnimalPose, keypoint: number, axis: number, frames: number[]): number[] {
  const values = column(pose, animal, keypoint, axis);
  return frames.map((frame) => values[frame]);
}

export function distancesAt(pose: Pose, animal: AnimalPose, a: number, b: number, frames: number[]): number[] {
  const squares = frames.map(() => 0);
  for (let axis = 0; axis < pose.dimensions; axis++) {
    const from = column(pose, animal, a, axis);
    const to = column(pose, animal, b, axis);
    frames.forEach((frame, i) => (squares[i] += (to[frame] - from[frame]) ** 2));
  }
  return squares.map(Math.sqrt);
}
