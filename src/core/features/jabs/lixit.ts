import { staticObject } from './arena.ts';
import { circular, type Feature, linear } from './feature.ts';
import { norm } from './geometry.ts';
import { bodiesOf, type Focus, type Points, Scene, type Series, toFloat32, viewAngle } from './scene.ts';
import { BODY, type Keypoint, KEYPOINTS, spoken } from './skeleton.ts';

/** Each is its tip, then perhaps its left and right side. */
function lixitsOf({ pose }: Focus): number[][][] {
  const { points, pointsPerItem: size } = staticObject(pose, 'lixit')!;
  return Array.from({ length: points.length / size }, (_, i) => points.slice(i * size, (i + 1) * size));
}

/** For each frame, the nearest in time in which the animal has a hull (the earlier on ties); -1 if it never has. */
function nearestWithHull(focus: Focus): Int32Array {
  const { frames } = focus.pose;
  const counts = new Uint8Array(frames);
  for (const keypoint of BODY) {
    const x = focus.valid(keypoint, 0);
    for (let frame = 0; frame < frames; frame++) if (!Number.isNaN(x[frame])) counts[frame]++;
  }
  const nearest = new Int32Array(frames).fill(-1);
  for (let frame = 0, previous = -1; frame < frames; frame++) {
    if (counts[frame] < 3) continue;
    const from = previous < 0 ? 0 : ((previous + frame) >> 1) + 1;
    nearest.fill(previous, previous + 1, from).fill(frame, from, frame + 1);
    previous = frame;
  }
  const last = counts.findLastIndex((count) => count >= 3);
  return nearest.fill(last, last + 1);
}

export function closestLixit(scene: Scene): Series {
  const { focus, frames } = scene;
  const lixits = focus.once(lixitsOf);
  if (lixits.length === 1) return new Float64Array(frames.length);
  const nearest = focus.once(nearestWithHull);
  const standIns = frames.map((frame) => nearest[frame] ?? -1);
  const { x, y } = toFloat32(bodiesOf(new Scene(focus, standIns)).centroid);
  return scene.series((i) => {
    const distances = lixits.map(([tip]) => norm(x[i] - tip[0], y[i] - tip[1]));
    return Math.max(0, distances.indexOf(Math.min(...distances)));
  });
}

/** Something about each lixit, for the closest one in each frame. */
function ofClosest(scene: Scene, valueOf: (lixit: number[][], axis: number) => number): Points {
  const [x, y] = [0, 1].map((axis) => {
    const values = scene.focus.once(lixitsOf).map((lixit) => valueOf(lixit, axis));
    return scene.once(closestLixit).map((closest) => values[closest]);
  });
  return { x, y };
}

const tipOf = (scene: Scene) => ofClosest(scene, ([tip], axis) => tip[axis]);

export const LIXIT_FEATURES: Feature[] = [
  ...KEYPOINTS.map((keypoint) =>
    linear({
      module: 'lixit_distances',
      name: `distance to lixit ${keypoint}`,
      text: `distance from ${spoken(keypoint)} to the water spout`,
      keypoints: [keypoint],
      compute: (scene) => scene.distance(scene.point(keypoint), scene.once(tipOf)),
    }),
  ),
  ...circular({
    module: 'lixit_bearings',
    name: 'bearing to lixit',
    text: 'angle from the head to the water spout',
    keypoints: ['NOSE', 'BASE_NECK'],
    compute: (scene) => viewAngle(scene, scene.once(tipOf)),
  }),
];

/** `sign` is 1 for the line from the body's center to the keypoint, and -1 for the line back. */
function alignment(name: string, half: string, keypoint: Keypoint, sign: number): Feature {
  return linear({
    module: 'mouse_lixit_angle',
    name,
    text: `alignment of the ${half} half of the body with the water spout`,
    keypoints: [keypoint],
    compute(scene) {
      const spout = ofClosest(scene, ([tip, left, right], axis) => tip[axis] - (left[axis] + right[axis]) / 2);
      const center = toFloat32(scene.once(bodiesOf).centroid);
      const end = scene.point(keypoint);
      return scene.series((i) => {
        const [x, y] = [end.x[i] - center.x[i], end.y[i] - center.y[i]];
        const cosine = (x * spout.x[i] + y * spout.y[i]) / (norm(x, y) * norm(spout.x[i], spout.y[i]));
        return Math.max(-1, Math.min(1, sign * cosine));
      });
    },
  });
}

/** For lixits given as three points. */
export const LIXIT_ANGLE_FEATURES: Feature[] = [
  alignment('centroid - nose', 'front', 'NOSE', 1),
  alignment('base-tail - centroid', 'rear', 'BASE_TAIL', -1),
];
