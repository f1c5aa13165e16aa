import { InputError } from '../../errors.ts';
import { CORNER_FEATURES, HOPPER_FEATURES } from './arena.ts';
import { BASE_FEATURES } from './base.ts';
import { type Extra, EXTRAS, type JabsDescription } from './description.ts';
import type { Feature } from './feature.ts';
import { LIXIT_ANGLE_FEATURES, LIXIT_FEATURES } from './lixit.ts';
import { SEGMENTATION_FEATURES } from './segmentation.ts';
import { SOCIAL_FEATURES } from './social.ts';
import { SPECTRUM } from './spectrum.ts';
import { CIRCULAR_STATISTICS, STATISTICS } from './statistics.ts';

const FEATURES: Record<Extra, Feature[]> = {
  social: SOCIAL_FEATURES,
  corners: CORNER_FEATURES,
  lixit: LIXIT_FEATURES,
  lixitAngles: LIXIT_ANGLE_FEATURES,
  foodHopper: HOPPER_FEATURES,
  segmentation: SEGMENTATION_FEATURES,
};

export const OPERATIONS = { statistics: STATISTICS, circular: CIRCULAR_STATISTICS, spectrum: SPECTRUM };

/** Operations that are computed together. */
export type Family = keyof typeof OPERATIONS;

export interface Column {
  name: string;
  feature: Feature;
  /** Absent for the feature's own value in each frame. */
  window?: { family: Family; operation: number };
}

function familiesOf({ kind }: Feature, { window, fft }: Pick<JabsDescription, 'window' | 'fft'>): Family[] {
  if (kind !== 'linear') return kind === 'circular' && window ? ['circular'] : [];
  return [...(window ? ['statistics' as const] : []), ...(fft ? ['spectrum' as const] : [])];
}

/** Each feature is followed by its window columns, which share their work. Saved models depend on this order. */
export function columnsOf(description: Pick<JabsDescription, 'extras' | 'window' | 'fft' | 'columns'>): Column[] {
  const extras = EXTRAS.filter((extra) => description.extras.includes(extra));
  const all = [...BASE_FEATURES, ...extras.flatMap((extra) => FEATURES[extra])].flatMap((feature): Column[] => [
    { name: `${feature.module} ${feature.name}`, feature },
    ...familiesOf(feature, description).flatMap((family) =>
      OPERATIONS[family].map(([name], operation) => ({
        name: `${feature.module} ${name} ${feature.name}`,
        feature,
        window: { family, operation },
      })),
    ),
  ]);
  if (!description.columns) return all;
  const wanted = new Set(description.columns);
  const kept = all.filter(({ name }) => wanted.delete(name));
  const [unknown] = wanted;
  if (unknown !== undefined) throw new InputError(`“${unknown}” is not one of the jabs features.`);
  return kept;
}

/** The description of exactly these columns, with a list of them only if the switches cannot say it. */
export function describeColumns(
  names: readonly string[],
  { windowSize, units }: Pick<JabsDescription, 'windowSize' | 'units'>,
): JabsDescription {
  const columns = columnsOf({ extras: [...EXTRAS], window: true, fft: true, columns: [...names] });
  const features = new Set(columns.map(({ feature }) => feature));
  const switches = {
    extras: EXTRAS.filter((extra) => FEATURES[extra].some((feature) => features.has(feature))),
    window: columns.some(({ window }) => window && window.family !== 'spectrum'),
    fft: columns.some(({ window }) => window?.family === 'spectrum'),
  };
  const list = columnsOf(switches).length > columns.length && { columns: columns.map(({ name }) => name) };
  return { name: 'jabs', version: 1, windowSize, units, ...switches, ...list };
}

/**
 * For JABS's symmetric behaviors: the index of each column's twin, whose name has LEFT and RIGHT exchanged, or its own
 * if there is none. A mirrored row takes column `i` from column `twins[i]`, with no change of sign.
 */
export function twinColumns(names: readonly string[]): Int32Array {
  const indexes = new Map(names.map((name, index) => [name, index]));
  const mirror = (name: string) => name.replace(/LEFT|RIGHT/g, (side) => (side === 'LEFT' ? 'RIGHT' : 'LEFT'));
  return Int32Array.from(names, (name, index) => indexes.get(mirror(name)) ?? index);
}
