import { type Formula, operation } from './formula.ts';
import { areaOf, distanceToOutline, insideOutline } from './geometry.ts';
import { type Path, perFrame, type Vertex } from './series.ts';

/** A boundary's vertices in a frame. */
export type OutlineAt = (frame: number) => Vertex[];

interface Operands {
  paths: Path[];
  outline: OutlineAt;
  frames: number;
  fps: number;
}

/** A feature of points and at most one boundary, which comes last. */
export interface Primitive {
  takes: ('point' | 'boundary')[];
  /** "L" stands for the unit of length. With none, it is true or false. */
  unit?: string;
  /** The automatic name. `motion` is the boundary's: static or dynamic. */
  named(operands: string[], motion: string): string;
  compute(operands: Operands): Float64Array;
}

const length = (x: number, y: number) => Math.sqrt(x * x + y * y);

const steps = ([x, y]: Path, factor: number) =>
  perFrame(x.length, (i) => (i > 0 ? length(x[i] - x[i - 1], y[i] - y[i - 1]) * factor : NaN));

const azimuth = (from: Path, to: Path, i: number) => Math.atan2(to[1][i] - from[1][i], to[0][i] - from[0][i]);

const wrapped = (angle: number) => angle - 2 * Math.PI * Math.floor((angle + Math.PI) / (2 * Math.PI));

const coordinate = (axis: number): Primitive => ({
  takes: ['point'],
  unit: 'L',
  named: ([p]) => `${'xy'[axis]}_of_${p}`,
  compute: ({ paths }) => paths[0][axis],
});

export const PRIMITIVES: ReadonlyMap<string, Primitive> = new Map(
  Object.entries<Primitive>({
    x: coordinate(0),
    y: coordinate(1),
    distance_between: {
      takes: ['point', 'point'],
      unit: 'L',
      named: ([a, b]) => `distance_between_${a}_and_${b}_in_xy`,
      compute: ({ paths: [a, b], frames }) => perFrame(frames, (i) => length(a[0][i] - b[0][i], a[1][i] - b[1][i])),
    },
    distance_change: {
      takes: ['point'],
      unit: 'L',
      named: ([p]) => `distance_change_${p}_in_xy`,
      compute: ({ paths }) => steps(paths[0], 1),
    },
    speed: {
      takes: ['point'],
      unit: 'L/s',
      named: ([p]) => `speed_of_${p}_in_xy`,
      compute: ({ paths, fps }) => steps(paths[0], fps),
    },
    acceleration: {
      takes: ['point'],
      unit: 'L/s²',
      named: ([p]) => `acceleration_of_${p}_in_xy`,
      compute: ({ paths, fps }) => steps(paths[0], fps).map((now, i, all) => (i > 0 ? (now - all[i - 1]) * fps : NaN)),
    },
    azimuth: {
      takes: ['point', 'point'],
      unit: 'rad',
      named: ([a, b]) => `azimuth_from_${a}_to_${b}`,
      compute: ({ paths: [a, b], frames }) => perFrame(frames, (i) => azimuth(a, b, i)),
    },
    azimuth_deviation: {
      takes: ['point', 'point', 'point'],
      unit: 'rad',
      named: ([o, a, b]) => `azimuth_deviation_${o}_to_${a}_and_${b}`,
      compute: ({ paths: [o, a, b], frames }) => perFrame(frames, (i) => wrapped(azimuth(o, a, i) - azimuth(o, b, i))),
    },
    within_boundary: {
      takes: ['point', 'boundary'],
      named: ([p, b], motion) => `within_boundary_${motion}_${p}_in_${b}`,
      compute: ({ paths: [[x, y]], outline, frames }) =>
        perFrame(frames, (i) => {
          const inside = insideOutline(outline(i), x[i], y[i]);
          return inside < 0 ? NaN : inside;
        }),
    },
    distance_to_boundary: {
      takes: ['point', 'boundary'],
      unit: 'L',
      named: ([p, b], motion) => `distance_to_boundary_${motion}_${p}_in_${b}`,
      compute: ({ paths: [[x, y]], outline, frames }) =>
        perFrame(frames, (i) => distanceToOutline(outline(i), x[i], y[i])),
    },
    area_of_boundary: {
      takes: ['boundary'],
      unit: 'L²',
      named: ([b], motion) => `area_of_boundary_${b}_${motion}`,
      compute: ({ outline, frames }) => perFrame(frames, (i) => areaOf(outline(i))),
    },
  }),
);

/** A comparison of a primitive with a limit, which is its last operand. */
export interface Threshold {
  /** How many points it takes; any number if left out. */
  points?: number;
  named(points: string[], limit: string): string;
  expand(points: Formula[], limit: Formula): Formula;
}

const called = (name: string, ...operands: Formula[]): Formula => ({ kind: 'call', name, operands });

const speeds = (name: string, relation: string, word: string, points?: number): [string, Threshold] => [
  name,
  {
    points,
    named: (own, limit) => `${name}_${own.join('_')}_${word}_${limit}_in_xy`,
    expand: (own, limit) => operation('&', ...own.map((p) => operation(relation, called('speed', p), limit))),
  },
];

export const THRESHOLDS: ReadonlyMap<string, Threshold> = new Map([
  speeds('above_speed', '>=', 'geq', 1),
  speeds('below_speed', '<', 'lt', 1),
  speeds('all_above_speed', '>=', 'geq'),
  speeds('all_below_speed', '<', 'lt'),
  ...Object.entries<Threshold>({
    within_distance: {
      points: 2,
      named: ([a, b], limit) => `within_distance_${a}_to_${b}_leq_${limit}_in_xy`,
      expand: (points, limit) => operation('<=', called('distance_between', ...points), limit),
    },
    within_azimuth_deviation: {
      points: 3,
      named: ([o, a, b], limit) => `within_azimuth_deviation_${o}_to_${a}_and_${b}_leq_${limit}`,
      expand: (points, limit) => operation('<=', called('abs', called('azimuth_deviation', ...points)), limit),
    },
  }),
]);

export const FUNCTION_NAMES = [...PRIMITIVES.keys(), ...THRESHOLDS.keys(), 'abs'];
