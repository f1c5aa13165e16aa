import { type AnimalPose, column, type Pose } from './pose.ts';

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Around the points that some animals have in one frame; undefined if they have none. */
export function boxAround(
  { frames, dimensions, keypoints }: Pose,
  animals: readonly AnimalPose[],
  frame: number,
): Box | undefined {
  if (frame < 0 || frame >= frames) return undefined;
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { coordinates } of animals) {
    for (let keypoint = 0; keypoint < keypoints.length; keypoint++) {
      const at = keypoint * dimensions * frames + frame;
      const [x, y] = [coordinates[at], coordinates[at + frames]];
      if (Number.isNaN(x)) continue;
      box.left = Math.min(box.left, x);
      box.right = Math.max(box.right, x);
      box.top = Math.min(box.top, y);
      box.bottom = Math.max(box.bottom, y);
    }
  }
  return box.left <= box.right ? box : undefined;
}

export const animalBox = (pose: Pose, animal: AnimalPose, frame: number): Box | undefined =>
  boxAround(pose, [animal], frame);

const SAMPLED_FRAMES = 2000;
/** Trackers put a few points far off, which must not count. */
const OUTLIER_SHARE = 0.002;

/** The area in which the animals move, landmarks included; undefined if nothing was ever found. */
export function poseExtent(pose: Pose): Box | undefined {
  const step = Math.max(1, Math.floor(pose.frames / SAMPLED_FRAMES));
  const [x, y] = [0, 1].map((axis) => {
    const values: number[] = [];
    for (const animal of pose.animals) {
      for (let keypoint = 0; keypoint < pose.keypoints.length; keypoint++) {
        const series = column(pose, animal, keypoint, axis);
        for (let frame = 0; frame < pose.frames; frame += step)
          if (Number.isFinite(series[frame])) values.push(series[frame]);
      }
    }
    const sorted = Float32Array.from(values).sort();
    const cut = Math.floor(sorted.length * OUTLIER_SHARE);
    const ends = sorted.length > 0 ? [sorted[cut], sorted[sorted.length - 1 - cut]] : [];
    return [...ends, ...pose.landmarks.flatMap(({ points }) => points.map((point) => point[axis]))].filter(
      Number.isFinite,
    );
  });
  if (x.length === 0 || y.length === 0) return undefined;
  return { left: Math.min(...x), top: Math.min(...y), right: Math.max(...x), bottom: Math.max(...y) };
}
