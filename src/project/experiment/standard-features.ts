import { call } from '../../core/arena/formula.ts';
import type { BoundaryPlan } from '../../formats/plan/schema.ts';

const lists = (text: string) => text.split(', ').map((names) => names.split(' '));

const SPEEDS = lists('nose, neck, earr, earl, bodycentre, hipl, hipr, tailbase');
const ANGLES = lists('tailbase hipr hipl, bodycentre tailbase neck, neck bodycentre headcentre, headcentre earr earl');
const DISTANCES = lists(
  'nose headcentre, neck headcentre, neck bodycentre, bcr bodycentre, bcl bodycentre, tailbase bodycentre, ' +
    'tailbase hipr, tailbase hipl, bcr hipr, bcl hipl, bcl earl, bcr earr, nose earr, nose earl',
);
const AREAS = lists(
  'mouse_rear tailbase hipr hipl, mouse_mid hipr hipl bcl bcr, mouse_front bcr earr earl bcl, mouse_face earr nose earl',
);
const TO_WALL = ['nose', 'neck', 'bodycentre', 'tailbase'];

const MAX_POINTS = 12;

/**
 * What to cluster on when a plan does not say: the usual 34 features for the skeleton that they were made for, and for
 * any other the speeds of its points and their distances from the center.
 */
export function standardFeatures(keypoints: readonly string[], center: string, arena?: string) {
  const toWall = (points: string[]) => (arena ? points.map((name) => call('distance_to_boundary', name, arena)) : []);
  if (!DISTANCES.flat().every((name) => keypoints.includes(name))) {
    const others = keypoints.filter((name) => name !== center).slice(0, MAX_POINTS);
    const features = [
      ...[center, ...others].map((name) => call('speed', name)),
      ...others.map((name) => call('distance_between', name, center)),
      ...toWall([center]),
    ];
    return { features, boundaries: [] };
  }
  const features = [
    ...SPEEDS.map((points) => call('speed', ...points)),
    ...ANGLES.map((points) => call('azimuth_deviation', ...points)),
    ...DISTANCES.map((points) => call('distance_between', ...points)),
    ...AREAS.map(([name]) => call('area_of_boundary', name)),
    ...toWall(TO_WALL),
  ];
  return { features, boundaries: AREAS.map(([name, ...points]): BoundaryPlan => ({ name, points, dynamic: true })) };
}
