import type { Body } from './body.ts';
import type { MultiscaleDescription } from './description.ts';
import {
  absolute,
  across,
  along,
  angle,
  between,
  difference,
  distance,
  lesser,
  meanOf,
  norm,
  root,
  scaled,
} from './series.ts';
import { detail, key, main, shape, type Signal } from './signal.ts';

export function motionSignals({ points, anatomy: { front, back } }: MultiscaleDescription): Signal[] {
  const ends = [back, front];
  const speedOf = (self: Body, name: string) => norm(self.velocityOf(name));
  return [
    key('speed', [], 'speed', ({ self }) => root(norm(self.velocity))),
    key('travel', [], 'ground covered in half a second', ({ self }) => root(self.travel(0.25))),
    detail('long_travel', [], 'ground covered in two seconds', ({ self }) => root(self.travel(1))),
    main('forward_speed', [], 'forward speed', ({ self }) => along(self.velocity, self.heading)),
    main('sideways_speed', [], 'speed to the right', ({ self }) => across(self.velocity, self.heading)),
    main('turning', ends, 'turning to the right', ({ self }) => self.turning(self.heading)),
    main('turn', ends, 'turn to the right in half a second', ({ self }) => self.turning(self.heading, 0.25)),
    detail('long_turn', ends, 'turn to the right in a second', ({ self }) => self.turning(self.heading, 0.5)),
    key('turning_size', ends, 'turning either way', ({ self }) => self.turningSize),
    detail('head_turning', [front], 'head turning to the right', ({ self }) => self.turning(self.gaze)),
    main('slowest_speed', [], 'speed of the slowest keypoint', ({ self }) =>
      root(points.map((name) => speedOf(self, name)).reduce(lesser)),
    ),
    key('wriggle', [], 'movement of the keypoints within the body', ({ self }) =>
      root(meanOf(points.map((name) => distance(self.velocityOf(name), self.velocity)))),
    ),
    ...ends.flatMap((name) => [
      detail('point_forward_speed', [name], `forward speed of ${name}`, ({ self }) =>
        along(self.velocityOf(name), self.heading),
      ),
      detail('point_sideways_speed', [name], `speed of ${name} to the right`, ({ self }) =>
        across(self.velocityOf(name), self.heading),
      ),
    ]),
    ...points.map((name) =>
      (ends.includes(name) ? main : detail)('point_speed', [name], `speed of ${name}`, ({ self }) =>
        root(speedOf(self, name)),
      ),
    ),
  ];
}

export function postureSignals({ points, anatomy: { front, back } }: MultiscaleDescription): Signal[] {
  const ends = [back, front];
  const offset = (self: Body, name: string) => between(self.center, self.point(name));
  const bend = (self: Body) => angle(between(self.back, self.center), self.gaze);
  const pairs = points.flatMap((a, i) => points.slice(i + 1).map((b) => [a, b]));
  return [
    key('missing', [], 'share of keypoints missing', ({ self }) => self.missing),
    main('bend', ends, 'bend to the right', ({ self }) => bend(self)),
    detail('bend_size', ends, 'bend either way', ({ self }) => absolute(bend(self))),
    ...pairs.map(([a, b]) =>
      (ends.includes(a) && ends.includes(b) ? key : shape)(
        'distance',
        [a, b],
        `distance from ${a} to ${b}`,
        ({ self }) => distance(self.point(a), self.point(b)),
      ),
    ),
    ...points.flatMap((name) => [
      shape('ahead', [name], `${name} ahead of the center`, ({ self }) => along(offset(self, name), self.heading)),
      shape('aside', [name], `${name} to the right of the center`, ({ self }) =>
        across(offset(self, name), self.heading),
      ),
    ]),
  ];
}

export function heightSignals({ points, anatomy: { front, back } }: MultiscaleDescription): Signal[] {
  return [
    main('pitch', [back, front], 'upward tilt of the body', ({ self }) => {
      const [x, y, rise] = between(self.back, self.front);
      const run = norm([x, y]);
      return angle([run, scaled(run, 0)], [run, rise]);
    }),
    ...points.flatMap((name) => [
      (name === front ? key : main)('height', [name], `height of ${name}`, ({ self, setting: { measurements } }) =>
        scaled(self.point(name)[2], 1, -measurements.floor / measurements.bodyLength),
      ),
      shape('above', [name], `${name} above the center`, ({ self }) => difference(self.point(name)[2], self.center[2])),
    ]),
  ];
}
