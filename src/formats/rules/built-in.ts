import { allOf, compare, type Condition, constant, type Quantity, signal } from '../../core/expressions/expression.ts';
import type { Rule } from '../../core/expressions/rule.ts';

const perFrame = (name: string) => signal(`features/per_frame/${name}`);
const bearingTo = (target: string): Quantity => ({
  kind: 'abs',
  operands: [perFrame(`corner_bearings bearing to ${target}`)],
});

const margin: Quantity = { kind: 'arithmetic', operator: '/', operands: [signal('avg_wall_length'), constant(5)] };
const corner: Condition = {
  kind: 'atLeast',
  count: 2,
  operands: [0, 1, 2, 3].map((wall) => compare(signal(`wall_distances/wall_${wall}`), '<', margin)),
};
const edge = compare(perFrame('corner_distances distance to wall'), '<', margin);
const moving = compare(perFrame('centroid_velocity_mag centroid_velocity_mag'), '>', constant(5, true));
const still = ['BASE_NECK', 'NOSE', 'BASE_TAIL'].map((keypoint) =>
  compare(perFrame(`point_speeds ${keypoint} speed`), '<', constant(2, true)),
);

const rule = (behavior: string, definition: Condition, minBout: number): Rule => ({
  behavior,
  definition,
  filter: { interpolate: 5, stitch: 5, minBout },
});

/** The heuristic classifiers that JABS labs know, by the names of their files. Distances are in centimeters. */
export const BUILT_IN_RULES: ReadonlyMap<string, Rule> = new Map([
  ['corner', rule('In Corner', corner, 5)],
  ['periphery', rule('In Periphery', edge, 5)],
  ['corner_facing', rule('Corner Facing', allOf(corner, compare(bearingTo('corner'), '<', constant(30))), 5)],
  ['wall_facing', rule('Wall facing', allOf(corner, compare(bearingTo('center'), '>', constant(90))), 5)],
  ['locomotion', rule('Locomotion', moving, 15)],
  ['locomotion_corner', rule('Locomotion In Corner', allOf(corner, moving), 15)],
  ['locomotion_periphery', rule('Locomotion In Periphery', allOf(edge, moving), 15)],
  ['freeze', rule('Freeze', allOf(...still), 90)],
]);
