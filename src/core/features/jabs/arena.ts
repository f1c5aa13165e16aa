import type { Pose, StaticObject } from '../../pose/pose.ts';
import { circular, type Feature, linear } from './feature.ts';
import { distanceToHull, perimeterOf, signedDistance } from './geometry.ts';
import {
  bodiesOf,
  type Focus,
  type Points,
  presence,
  type Scene,
  type Series,
  viewAngle,
  whenPresent,
} from './scene.ts';
import { BODY, spoken } from './skeleton.ts';

export function staticObject(pose: Pose, name: string): StaticObject | undefined {
  return pose.jabs?.staticObjects.find((object) => object.name === name);
}

/** The corners go round the center, from the one that the file lists first. */
function arenaOf({ pose }: Focus) {
  const { points } = staticObject(pose, 'corners')!;
  const center = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const angle = ([x, y]: number[]) => Math.atan2(x - center[0], y - center[1]);
  const sorted = points.toSorted((a, b) => angle(a) - angle(b));
  const first = sorted.indexOf(points[0]);
  const corners = [...sorted.slice(first), ...sorted.slice(0, first)];
  return { center, corners, outline: corners.flat() };
}

/** -1 where the animal is not present. */
export function closestCorner(scene: Scene): Series {
  const { corners } = scene.focus.once(arenaOf);
  const { hulls } = scene.once(bodiesOf);
  const present = scene.once(presence);
  return scene.series((i) => {
    const hull = hulls[i];
    if (!hull || !(present[i] > 0)) return -1;
    const distances = corners.map(([x, y]) => distanceToHull(hull, x, y));
    return distances.indexOf(Math.min(...distances));
  });
}

function cornerPoints(scene: Scene): Points {
  const { corners } = scene.focus.once(arenaOf);
  const [x, y] = [0, 1].map((axis) => scene.once(closestCorner).map((at) => (at < 0 ? NaN : corners[at][axis])));
  return { x, y };
}

function centerPoints(scene: Scene): Points {
  const [x, y] = scene.focus.once(arenaOf).center.map((value) => whenPresent(scene, () => value));
  return { x, y };
}

function hullDistance(scene: Scene, { x, y }: Points): Series {
  const { hulls } = scene.once(bodiesOf);
  return scene.series((i) => (hulls[i] ? scene.focus.scale * distanceToHull(hulls[i], x[i], y[i]) : NaN));
}

function wallDistance(scene: Scene): Series {
  const { outline } = scene.focus.once(arenaOf);
  const { x, y } = scene.once(bodiesOf).centroid;
  return whenPresent(scene, (i) => scene.focus.scale * signedDistance(outline, x[i], y[i]));
}

export function meanWallLength(focus: Focus): number {
  const { corners, outline } = focus.once(arenaOf);
  return (focus.scale * perimeterOf(outline)) / corners.length;
}

/** JABS's estimate of the distance to each wall: that to the nearest, times a ratio of areas. */
export function wallDistances(scene: Scene): Series[] {
  const { corners } = scene.focus.once(arenaOf);
  const { x, y } = scene.once(bodiesOf).centroid;
  const areas = corners.map(([cornerX, cornerY], wall) => {
    const [beforeX, beforeY] = corners.at(wall - 1)!;
    return scene.series((i) =>
      Math.abs((x[i] - cornerX) * (beforeY - cornerY) - (y[i] - cornerY) * (beforeX - cornerX)),
    );
  });
  const least = scene.series((i) => areas.reduce((low, area) => Math.min(low, area[i]), Infinity));
  const nearest = wallDistance(scene);
  return areas.map((area) => scene.series((i) => (Math.abs(nearest[i]) * area[i]) / least[i]));
}

const TARGETS = [
  { name: 'corner', text: 'the closest corner', pointsOf: cornerPoints },
  { name: 'center', text: "the arena's center", pointsOf: centerPoints },
];

export const CORNER_FEATURES: Feature[] = [
  ...TARGETS.map(({ name, text, pointsOf }) =>
    linear({
      module: 'corner_distances',
      name: `distance to ${name}`,
      text: `distance from the body to ${text}`,
      keypoints: BODY,
      compute: (scene) => hullDistance(scene, pointsOf(scene)),
    }),
  ),
  linear({
    module: 'corner_distances',
    name: 'distance to wall',
    text: "distance from the body's center to the closest wall",
    keypoints: BODY,
    compute: wallDistance,
  }),
  ...TARGETS.flatMap(({ name, text, pointsOf }) =>
    circular({
      module: 'corner_bearings',
      name: `bearing to ${name}`,
      text: `angle from the head to ${text}`,
      keypoints: ['NOSE', 'BASE_NECK'],
      compute: (scene) => viewAngle(scene, pointsOf(scene)),
    }),
  ),
];

export const HOPPER_FEATURES: Feature[] = BODY.map((keypoint) =>
  linear({
    module: 'food_hopper',
    name: `food hopper ${keypoint}`,
    text: `how far ${spoken(keypoint)} is inside the food hopper's outline`,
    keypoints: [keypoint],
    compute(scene) {
      const outline = staticObject(scene.focus.pose, 'food_hopper')!.points.flat();
      const { x, y } = scene.point(keypoint);
      return scene.series((i) => scene.focus.scale * signedDistance(outline, x[i], y[i]));
    },
  }),
);
