import { column, type Pose } from './pose.ts';

// Simple measures of one animal, frame by frame. Lengths are in centimeters where the pose has a scale.

/** The mean of the keypoints that were found, as one column per axis. */
export function centers(pose: Pose, animal: number): Float32Array[] {
  return Array.from({ length: pose.dimensions }, (_, axis) => {
    const sum = new Float32Array(pose.frames);
    const found = new Uint16Array(pose.frames);
    for (const keypoint of pose.keypoints.keys()) {
      const values = column(pose, pose.animals[animal], keypoint, axis);
      for (let frame = 0; frame < pose.frames; frame++) {
        if (Number.isNaN(values[frame])) continue;
        sum[frame] += values[frame];
        found[frame]++;
      }
    }
    return sum.map((total, frame) => ((pose.cmPerPixel ?? 1) * total) / found[frame]);
  });
}

function distance(a: Float32Array[], frameOfA: number, b: Float32Array[], frameOfB: number): number {
  let squared = 0;
  for (let axis = 0; axis < a.length; axis++) squared += (a[axis][frameOfA] - b[axis][frameOfB]) ** 2;
  return Math.sqrt(squared);
}

/** Per second, over about a fifth of a second, so that a tracker's jitter does not count as movement. */
export function speedOf(path: Float32Array[], fps: number): Float32Array {
  const reach = Math.max(1, Math.round(fps / 10));
  return path[0].map((_, frame, { length }) => {
    const [from, to] = [Math.max(0, frame - reach), Math.min(length - 1, frame + reach)];
    return (distance(path, from, path, to) * fps) / (to - from);
  });
}

/** From the animal's center to the nearest other's. */
export function nearestDistance(pose: Pose, animal: number): Float32Array {
  const own = centers(pose, animal);
  const nearest = new Float32Array(pose.frames).fill(NaN);
  for (const other of pose.animals.keys()) {
    const theirs = other === animal ? undefined : centers(pose, other);
    for (let frame = 0; theirs && frame < pose.frames; frame++) {
      const gap = distance(own, frame, theirs, frame);
      if (gap < nearest[frame] || Number.isNaN(nearest[frame])) nearest[frame] = gap;
    }
  }
  return nearest;
}

/** A missing keypoint counts as 0, and one without a confidence as 1. */
export function meanConfidence(pose: Pose, animal: number): Float32Array {
  const { confidence } = pose.animals[animal];
  const mean = new Float32Array(pose.frames);
  for (const keypoint of pose.keypoints.keys()) {
    column(pose, pose.animals[animal], keypoint, 0).forEach((x, frame) => {
      const value = confidence?.[keypoint * pose.frames + frame] ?? 1;
      if (!Number.isNaN(x)) mean[frame] += (Number.isNaN(value) ? 1 : value) / pose.keypoints.length;
    });
  }
  return mean;
}
