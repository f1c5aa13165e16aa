import { readColumns } from '../features/feature-set.ts';
import { type Column, columnsOf, describeColumns } from '../features/jabs/columns.ts';
import { contextOf, type FeatureContext } from '../features/jabs/context.ts';
import { type Extra, EXTRAS, type JabsDescription } from '../features/jabs/description.ts';
import { jabsFeatures } from '../features/jabs/jabs.ts';
import { DEFAULT_WINDOW_SIZE, MAX_WINDOW_SIZE } from '../features/jabs/window-size.ts';
import type { AnimalPose, Pose } from '../pose/pose.ts';
import type { Values } from './evaluate.ts';
import type { SignalInfo } from './signal-info.ts';

// The datasets of a `features.h5`, by their paths, computed from poses.

type Units = JabsDescription['units'];

export const PER_FRAME = 'features/per_frame/';

const WALLS = [0, 1, 2, 3].map((wall) => `wall_distances/wall_${wall}`);
const WALL_LENGTH = 'avg_wall_length';

function unitOf({ feature: { module, name, kind } }: Column, length: string): string | undefined {
  if (kind === 'circular') return 'deg';
  if (/ (co)?sine$/.test(name)) return undefined;
  if (module === 'angular_velocity') return 'deg/s';
  if (module === 'point_speeds' || module === 'centroid_velocity_mag') return `${length}/s`;
  return module.includes('distance') ? length : undefined;
}

/** The per-frame signals that poses with these extras allow. */
export function listJabsSignals(extras: readonly Extra[], units: Units): SignalInfo[] {
  const length = units === 'cm' ? 'cm' : 'px';
  const arena = [
    ...WALLS.map((name, wall) => ({ name, text: `distance to wall ${wall}`, unit: length })),
    { name: WALL_LENGTH, text: 'mean length of the walls', unit: length },
  ];
  const features = columnsOf({ extras: [...extras], window: false, fft: false }).map((column) => ({
    name: PER_FRAME + column.name,
    text: column.feature.text,
    unit: unitOf(column, length),
  }));
  return [...(extras.includes('corners') ? arena : []), ...features];
}

let columns: Map<string, Column> | undefined;

/** What must be computed for a path; undefined if JABS has no such signal. */
export function describeJabsSignal(path: string, units: Units): JabsDescription | undefined {
  if (path === WALL_LENGTH || WALLS.includes(path)) {
    const none = describeColumns([], { windowSize: DEFAULT_WINDOW_SIZE, units });
    return { ...none, extras: ['corners'] };
  }
  const [, size, name] = /^features\/(?:per_frame|window_features_([1-9]\d*))\/(.*)$/.exec(path) ?? [];
  columns ??= new Map(columnsOf({ extras: [...EXTRAS], window: true, fft: true }).map((own) => [own.name, own]));
  const column = columns.get(name);
  const windowSize = size ? Number(size) : DEFAULT_WINDOW_SIZE;
  if (!column || Boolean(column.window) !== Boolean(size) || windowSize > MAX_WINDOW_SIZE) return undefined;
  return { ...describeColumns([name], { windowSize, units }), columns: [name] };
}

/** The distances to all walls are computed together, and rules ask for them one by one. */
const arenas = new WeakMap<AnimalPose, FeatureContext['arena']>();

/** `description` is `describeJabsSignal`'s, in the same units for as long as the pose lives. */
export function computeJabsSignal(path: string, description: JabsDescription, pose: Pose, animal: number): Values {
  if (path === WALL_LENGTH || WALLS.includes(path)) {
    const arena = arenas.get(pose.animals[animal]) ?? contextOf(pose, animal, description).arena!;
    arenas.set(pose.animals[animal], arena);
    return path === WALL_LENGTH ? arena.meanWallLength : (arena.wallDistances.at(WALLS.indexOf(path)) ?? NaN);
  }
  const everyFrame = new Int32Array(pose.frames).map((_, frame) => frame);
  return readColumns(jabsFeatures(description).table(pose, 30, { animal }), [0], everyFrame);
}
