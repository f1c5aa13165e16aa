import type { Body } from './body.ts';
import type { MultiscaleDescription } from './description.ts';
import { offCourse } from './place-signals.ts';
import { along, closeness, distance, greater, lesser, meanOf, norm, root, type Series } from './series.ts';
import { detail, key, main, type Signal } from './signal.ts';

const withOther =
  (compute: (self: Body, other: Body) => Series): Signal['compute'] =>
  (scene) =>
    scene.other((other) => compute(scene.self, other));

const bearing = (from: Body, to: Body) => offCourse(from.heading, from.place, to.place);

function contact(a: Body, b: Body): Series {
  const [own, others] = [a, b].map(({ front, place, back }) => [front, place, back]);
  return own.flatMap((point) => others.map((other) => distance(point, other))).reduce(lesser);
}

/** The signals named "pair" stay the same when the two animals trade identities, as trackers make them do in contact. */
export function socialSignals({ points, anatomy: { front, back, tail } }: MultiscaleDescription): Signal[] {
  const ends = [front, back];
  const trunk = points.filter((name) => !tail.includes(name));
  const gap = (from: Body, to: Body) => trunk.map((name) => distance(from.front, to.point(name))).reduce(lesser);
  const about = (
    make: typeof key,
    kind: string,
    of: string[],
    text: string,
    compute: Parameters<typeof withOther>[0],
  ) => make(kind, of, text, withOther(compute));
  return [
    about(key, 'pair_distance', [], 'distance to the other animal', (a, b) => distance(a.place, b.place)),
    about(key, 'pair_contact', [], 'gap between the two bodies', contact),
    about(key, 'pair_closeness', [], 'closeness of the two bodies', (a, b) => closeness(contact(a, b), 0.5)),
    about(main, 'pair_retreat', [], 'speed at which the two part', (a, b) => a.rate(distance(a.place, b.place), 0.25)),
    about(key, 'pair_slower', [], 'ground covered by the slower of the two', (a, b) =>
      root(lesser(a.travel(0.25), b.travel(0.25))),
    ),
    about(key, 'pair_faster', [], 'ground covered by the faster of the two', (a, b) =>
      root(greater(a.travel(0.25), b.travel(0.25))),
    ),
    about(key, 'pair_speed', [], 'speed relative to the other animal', (a, b) =>
      root(distance(a.velocity, b.velocity)),
    ),
    about(key, 'pair_turning', [], 'turning of both animals', (a, b) => meanOf([a.turningSize, b.turningSize])),
    about(key, 'pair_missing', [], "share of both animals' keypoints missing", (a, b) =>
      meanOf([a.missing, b.missing]),
    ),
    about(key, 'pair_stretch', [back], `distance from the center to ${back} in both animals`, (a, b) =>
      meanOf([distance(a.center, a.back), distance(b.center, b.back)]),
    ),
    about(key, 'pair_bearing', [], 'angle by which the better aimed of the two misses the other', (a, b) =>
      lesser(bearing(a, b), bearing(b, a)),
    ),
    about(key, 'pair_alignment', [], 'alignment of the two headings', (a, b) => along(a.heading, b.heading)),
    about(key, 'pair_gap', [front], `distance from either animal's ${front} to the other`, (a, b) =>
      lesser(gap(a, b), gap(b, a)),
    ),
    about(main, 'pair_following', ends, `distance from either animal's ${front} to the other's ${back}`, (a, b) =>
      lesser(distance(a.front, b.back), distance(b.front, a.back)),
    ),
    about(main, 'own_bearing', [], 'angle between the heading and the other animal', bearing),
    about(main, 'own_gap', [front], `distance from ${front} to the other animal`, gap),
    about(main, 'other_bearing', [], "angle between the other animal's heading and this one", (a, b) => bearing(b, a)),
    about(main, 'other_gap', [], `distance to the other animal's ${front}`, (a, b) => gap(b, a)),
    about(main, 'other_speed', [], "the other animal's speed", (_, b) => root(norm(b.velocity))),
    about(main, 'other_missing', [], "share of the other animal's keypoints missing", (_, b) => b.missing),
    about(detail, 'other_length', [], "the other animal's length", (_, b) => distance(b.front, b.back)),
    ...ends.flatMap((own) =>
      ends.map((its) =>
        about(detail, 'other_distance', [own, its], `distance from ${own} to the other animal's ${its}`, (a, b) =>
          distance(a.point(own), b.point(its)),
        ),
      ),
    ),
  ];
}
