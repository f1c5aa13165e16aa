import { circular, type Feature, linear } from './feature.ts';
import { direction, norm, turn, wrap } from './geometry.ts';
import {
  angleAt,
  bodiesOf,
  type Focus,
  type Points,
  type Scene,
  type Series,
  toFloat32,
  whenPresent,
} from './scene.ts';
import { BODY, FPS, type Keypoint, KEYPOINTS, spoken } from './skeleton.ts';

const ANGLES: [Keypoint, Keypoint, Keypoint][] = [
  ['NOSE', 'BASE_NECK', 'RIGHT_FRONT_PAW'],
  ['NOSE', 'BASE_NECK', 'LEFT_FRONT_PAW'],
  ['RIGHT_FRONT_PAW', 'BASE_NECK', 'CENTER_SPINE'],
  ['LEFT_FRONT_PAW', 'BASE_NECK', 'CENTER_SPINE'],
  ['BASE_NECK', 'CENTER_SPINE', 'BASE_TAIL'],
  ['RIGHT_REAR_PAW', 'BASE_TAIL', 'CENTER_SPINE'],
  ['LEFT_REAR_PAW', 'BASE_TAIL', 'CENTER_SPINE'],
  ['RIGHT_REAR_PAW', 'BASE_TAIL', 'MID_TAIL'],
  ['LEFT_REAR_PAW', 'BASE_TAIL', 'MID_TAIL'],
  ['CENTER_SPINE', 'BASE_TAIL', 'MID_TAIL'],
  ['BASE_TAIL', 'MID_TAIL', 'TIP_TAIL'],
];

/** Some trackers have no neck. */
function frontOf(focus: Focus): Keypoint {
  const hasNeck = focus.pose.animals.some((_, animal) => !focus.valid('BASE_NECK', 0, animal).every(Number.isNaN));
  return hasNeck ? 'BASE_NECK' : 'NOSE';
}

function bearingOf(scene: Scene): Series {
  const [front, tail] = [scene.point(scene.focus.once(frontOf)), scene.point('BASE_TAIL')];
  return whenPresent(scene, (i) => Math.fround(direction(front.x[i] - tail.x[i], front.y[i] - tail.y[i])));
}

function angularVelocity(scene: Scene): Series {
  const bearing = scene.once(bearingOf).map(turn);
  return scene.series((i) => {
    const change = i + 1 < bearing.length ? bearing[i + 1] - bearing[i] : NaN;
    return FPS * (Math.abs(change) > 180 ? change - 360 * Math.sign(change) : change);
  });
}

function speed(scene: Scene, points: Points): Series {
  const { x, y } = scene.gradient(points);
  return scene.series((i) => FPS * scene.focus.scale * norm(x[i], y[i]));
}

/** The direction of travel less the bearing, brought into range by `reduce`. */
function course(scene: Scene, points: Points, reduce: (degrees: number) => number): Series {
  const { x, y } = scene.gradient(points);
  const bearing = scene.once(bearingOf);
  return scene.series((i) => reduce(direction(x[i], y[i]) - bearing[i]));
}

const centroidOf = (scene: Scene) => toFloat32(scene.once(bodiesOf).centroid);

export const BASE_FEATURES: Feature[] = [
  ...KEYPOINTS.map((keypoint): Feature => ({
    module: 'point_mask',
    name: `point_mask ${keypoint}`,
    text: `whether ${spoken(keypoint)} was found`,
    keypoints: [keypoint],
    kind: 'mask',
    compute: (scene) => scene.gather(scene.focus.valid(keypoint, 0)).map((x) => (Number.isNaN(x) ? 0 : 1)),
  })),
  ...KEYPOINTS.flatMap((a, i) =>
    KEYPOINTS.slice(i + 1).map((b) =>
      linear({
        module: 'pairwise_distances',
        name: `${a}-${b}`,
        text: `distance from ${spoken(a)} to ${spoken(b)}`,
        keypoints: [a, b],
        compute: (scene) => scene.distance(scene.point(a), scene.point(b)),
      }),
    ),
  ),
  ...ANGLES.flatMap((keypoints) =>
    circular({
      module: 'angles',
      name: `angle ${keypoints.join('-')}`,
      text: `angle at ${spoken(keypoints[1])} between ${spoken(keypoints[0])} and ${spoken(keypoints[2])}`,
      keypoints,
      compute(scene) {
        const [a, b, c] = keypoints.map((keypoint) => scene.point(keypoint));
        return scene.series((i) => turn(angleAt(a, b, c, i)));
      },
    }),
  ),
  linear({
    module: 'angular_velocity',
    name: 'angular_velocity',
    text: 'turning speed',
    keypoints: ['BASE_NECK', 'BASE_TAIL'],
    compute: angularVelocity,
  }),
  ...KEYPOINTS.map((keypoint) =>
    linear({
      module: 'point_speeds',
      name: `${keypoint} speed`,
      text: `speed of ${spoken(keypoint)}`,
      keypoints: [keypoint],
      compute: (scene) => speed(scene, scene.point(keypoint)),
    }),
  ),
  ...KEYPOINTS.flatMap((keypoint) =>
    circular({
      module: 'point_velocity_dirs',
      name: `${keypoint} velocity direction`,
      text: `direction in which ${spoken(keypoint)} moves, relative to the body`,
      keypoints: [keypoint],
      // Half a turn off, as in JABS: straight ahead is -180.
      compute: (scene) => course(scene, scene.point(keypoint), (degrees) => turn(degrees + 360) - 180),
    }),
  ),
  ...circular({
    module: 'centroid_velocity_dir',
    name: 'centroid_velocity_dir',
    text: 'direction of travel, relative to the body',
    keypoints: BODY,
    compute: (scene) => course(scene, centroidOf(scene), wrap),
  }),
  linear({
    module: 'centroid_velocity_mag',
    name: 'centroid_velocity_mag',
    text: 'speed of the body',
    keypoints: BODY,
    compute: (scene) => speed(scene, centroidOf(scene)),
  }),
];
