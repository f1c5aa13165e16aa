import type { Behavior } from '../../../core/labels/behavior.ts';
import type { MapColors, MapPoints } from '../../../project/mapping/views.ts';
import { legible, surface } from '../../ui/theme.ts';
import type { Region } from '../store.ts';
import { insidePolygon } from './camera.ts';
import { type Ink, inkOf, mixed, packed } from './splat.ts';

export interface Category {
  name: string;
  color: string;
  points: number;
}

export interface Coloring {
  /** For each point an index into `categories`, or -1. */
  values: Int32Array;
  categories: Category[];
  /** The points at -1. */
  rest: Category;
}

/** Okabe and Ito's colors first. Clusters are also numbered on the map, since no two dozen hues can be told apart. */
const PALETTE = [
  ...['#56b4e9', '#e69f00', '#12b886', '#cc79a7', '#e3d534', '#e8691b', '#a78bfa', '#8fd14f'],
  ...['#ff8fa3', '#3d8bdb', '#d9b99b', '#4fd8d8', '#c65fe0', '#a8a23a', '#ee5566', '#8fb8a0'],
];

/** Out of 256: how much of its color a point outside the chosen region keeps. */
const FADED = 62;

export const paletteColor = (index: number): string => legible(PALETTE[index % PALETTE.length]);

export const restColor = (): string => (surface().isLight ? '#b9bec7' : '#6a707a');

function coloring(values: Int32Array, named: readonly Omit<Category, 'points'>[], restName: string): Coloring {
  const counts = new Uint32Array(named.length + 1);
  for (const value of values) counts[value + 1]++;
  const categories = named.map((category, i) => ({ ...category, points: counts[i + 1] }));
  return { values, categories, rest: { name: restName, color: restColor(), points: counts[0] } };
}

const inPalette = (names: readonly string[]) => names.map((name, i) => ({ name, color: paletteColor(i) }));

export const byCluster = ({ cluster, clusters }: MapPoints): Coloring =>
  coloring(cluster, inPalette(clusters.map(({ name }) => name)), 'In no cluster');

export const byRecording = ({ recording, recordings }: MapPoints): Coloring =>
  coloring(recording, inPalette(recordings.map(({ id }) => id)), 'None');

/** Behaviors keep their own colors, and other names take those that are left. */
export function byNames({ names, values }: MapColors, behaviors: readonly Behavior[], restName: string): Coloring {
  const own = names.map((name) => behaviors.find((behavior) => behavior.name === name)?.color);
  const free = PALETTE.filter((color) => !own.includes(color));
  const named = names.map((name, i) => ({ name, color: legible(own[i] ?? free[i % free.length] ?? paletteColor(i)) }));
  return coloring(values, named, restName);
}

/** A cluster is rich in a behavior that is this many times as common in it as elsewhere, on so many points at least. */
const RICH = { times: 2, points: 10 };

/** By cluster, the labeled behavior that it is richest in. A few stray labels in a large cluster say nothing. */
export function likelyNames(cluster: Int32Array, labels?: MapColors): Map<number, string> {
  const likely = new Map<number, string>();
  if (labels?.values.length !== cluster.length) return likely;
  const totals = labels.names.map(() => 0);
  const tallies = new Map<number, { size: number; counts: number[] }>();
  cluster.forEach((id, point) => {
    const tally = tallies.get(id) ?? { size: 0, counts: labels.names.map(() => 0) };
    const label = labels.values[point];
    tallies.set(id, tally);
    tally.size++;
    if (label >= 0) for (const counts of [tally.counts, totals]) counts[label]++;
  });
  for (const [id, { size, counts }] of tallies) {
    const most = Math.max(0, ...counts);
    const label = counts.indexOf(most);
    const elsewhere = (totals[label] - most) / (cluster.length - size);
    if (most >= RICH.points && most / size >= RICH.times * elsewhere) likely.set(id, labels.names[label]);
  }
  return likely;
}

export function pointsIn(points: MapPoints, region: Region): Uint8Array {
  if ('polygon' in region) return insidePolygon(points, region.polygon);
  return new Uint8Array(points.cluster.length).map((_, i) => Number(points.cluster[i] === region.cluster));
}

/** Where some points are `chosen`, the others fade toward `ground`. */
export function inkFor(
  points: MapPoints,
  { values, categories, rest }: Coloring,
  ground: number,
  chosen?: Uint8Array,
): Ink {
  const full = [rest, ...categories].map(({ color }) => packed(color));
  const faded = full.map((color) => mixed(ground, color, FADED));
  const isFaded = (point: number) => chosen?.[point] === 0;
  return inkOf(
    points,
    (point) => (isFaded(point) ? faded : full)[values[point] + 1],
    (point) => (isFaded(point) ? 0 : values[point] < 0 ? 1 : 2),
  );
}
