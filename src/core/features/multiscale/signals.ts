import type { MultiscaleDescription } from './description.ts';
import type { Scene } from './scene.ts';
import { absolute, across, along, angle, between, distance, leastOf, norm, scaled, type Series } from './series.ts';

/** One number per frame, from which several columns are made. */
export interface Signal {
  /** What it is, as listed in the manual. */
  kind: string;
  /** The keypoints or landmarks that it is computed for. */
  of: string[];
  text: string;
  /** Main signals get more windows and more statistics than details do. */
  tier: 'main' | 'detail';
  compute(scene: Scene): Series;
}

const signalOf =
  (tier: Signal['tier']) =>
  (kind: string, of: string[], text: string, compute: Signal['compute']): Signal => ({ kind, of, text, tier, compute });
const main = signalOf('main');
const detail = signalOf('detail');

export function signalsOf(description: MultiscaleDescription): Signal[] {
  return [
    ...motionSignals(description),
    ...postureSignals(description),
    ...(description.dimensions === 3 ? heightSignals(description) : []),
    ...placeSignals(description),
    ...(description.social ? socialSignals(description) : []),
  ];
}

function motionSignals({ points, anatomy: { front, back } }: MultiscaleDescription): Signal[] {
  const axis = [back, front];
  return [
    main('speed', [], 'speed', ({ self }) => norm(self.velocity)),
    main('forward_speed', [], 'forward speed', ({ self }) => along(self.velocity, self.heading)),
    main('sideways_speed', [], 'speed to the right', ({ self }) => across(self.velocity, self.heading)),
    main('turning', axis, 'turning to the right', ({ self }) => self.turning(self.heading)),
    main('turning_size', axis, 'turning either way', ({ self }) => absolute(self.turning(self.heading))),
    main('head_turning', [front], 'head turning to the right', ({ self }) => self.turning(self.gaze)),
    main('bend', axis, 'bend to the right', ({ self }) => angle(between(self.back, self.center), self.gaze)),
    main('missing', [], 'share of keypoints missing', ({ self }) => self.missing()),
    ...points.map((name) =>
      (axis.includes(name) ? main : detail)('point_speed', [name], `speed of ${name}`, ({ self }) =>
        norm(self.velocityOf(name)),
      ),
    ),
  ];
}

function postureSignals({ points, anatomy: { front, back } }: MultiscaleDescription): Signal[] {
  const offset = ({ self }: Scene, name: string) => between(self.center, self.point(name));
  return [
    ...points.flatMap((a, i) =>
      points
        .slice(i + 1)
        .map((b) =>
          ([a, b].every((name) => name === front || name === back) ? main : detail)(
            'distance',
            [a, b],
            `distance from ${a} to ${b}`,
            ({ self }) => distance(self.point(a), self.point(b)),
          ),
        ),
    ),
    ...points.flatMap((name) => [
      detail('ahead', [name], `${name} ahead of the center`, (scene) => along(offset(scene, name), scene.self.heading)),
      detail('aside', [name], `${name} to the right of the center`, (scene) =>
        across(offset(scene, name), scene.self.heading),
      ),
    ]),
  ];
}

function heightSignals({ points, anatomy: { front } }: MultiscaleDescription): Signal[] {
  return points.map((name) =>
    (name === front ? main : detail)('height', [name], `height of ${name}`, ({ self, setting: { measurements } }) =>
      scaled(self.point(name)[2], 1, -measurements.floor / measurements.bodyLength),
    ),
  );
}

function placeSignals({ landmarks, points, anatomy: { front } }: MultiscaleDescription): Signal[] {
  const edge = [
    detail('edge_distance', [], 'distance to the edge of the area covered', (scene) =>
      distance(scene.self.center, scene.edge),
    ),
  ];
  if (landmarks.length === 0) return edge;
  return [
    ...edge,
    ...points.map((name) =>
      (name === front ? main : detail)(
        'nearest_landmark_distance',
        [name],
        `distance from ${name} to the nearest landmark`,
        (scene) => distance(scene.self.point(name), scene.landmark()),
      ),
    ),
    main('nearest_landmark_angle', [front], 'angle between the head and the nearest landmark', (scene) =>
      absolute(angle(scene.self.gaze, between(scene.self.front, scene.landmark()))),
    ),
    ...landmarks.map((name) =>
      detail('landmark_distance', [front, name], `distance from ${front} to ${name}`, (scene) =>
        distance(scene.self.front, scene.landmark(name)),
      ),
    ),
  ];
}

function socialSignals({ points, anatomy: { front, back } }: MultiscaleDescription): Signal[] {
  const ends = [front, back];
  return [
    main('other_distance', [], 'distance to the other animal', (scene) =>
      scene.other((other) => distance(scene.self.center, other.center)),
    ),
    main('other_speed', [], "the other animal's speed", (scene) => scene.other((other) => norm(other.velocity))),
    main('other_bearing', [], 'angle between the heading and the other animal', (scene) =>
      scene.other((other) => absolute(angle(scene.self.heading, between(scene.self.center, other.center)))),
    ),
    main('own_bearing', [], "angle between the other animal's heading and this one", (scene) =>
      scene.other((other) => absolute(angle(other.heading, between(other.center, scene.self.center)))),
    ),
    main('other_alignment', [], 'alignment of the two headings', (scene) =>
      scene.other((other) => along(scene.self.heading, other.heading)),
    ),
    main('other_missing', [], "share of the other animal's keypoints missing", (scene) =>
      scene.other((other) => other.missing()),
    ),
    main('other_gap', [front], `distance from ${front} to the nearest part of the other animal`, (scene) =>
      scene.other((other) => {
        const gaps = points.map((name) => distance(scene.self.front, other.point(name)));
        return leastOf(gaps, gaps[0].length).values;
      }),
    ),
    ...ends.flatMap((own) =>
      ends.map((its) =>
        main('other_point_distance', [own, its], `distance from ${own} to the other animal's ${its}`, (scene) =>
          scene.other((other) => distance(scene.self.point(own), other.point(its))),
        ),
      ),
    ),
  ];
}
