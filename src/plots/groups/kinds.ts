import * as Plot from '@observablehq/plot';
import { seededRandom, shuffle } from '../../core/random.ts';
import type { Observation } from '../../core/stats/compare.ts';
import type { PlotKind } from '../../core/stats/names.ts';
import type { describe } from '../../core/stats/sample.ts';
import { picks } from '../summary-plots.ts';

/** One group's values of one component, in rising order. */
export interface Slot<T extends Observation = Observation> extends ReturnType<typeof describe> {
  x: number;
  color: string;
  members: T[];
}

export interface Room<T> {
  /** Half of a slot's width, in units of x. */
  half: number;
  /** Pixels to a unit of x, and of y. */
  xUnit: number;
  yUnit: number;
  seed: number;
  pick?: (member: T) => void;
}

export const KIND_NOTES: Record<PlotKind, string> = {
  strip: '',
  swarm: '',
  box: 'Median, quartiles and whiskers within 1.5 IQR.',
  violin: 'Density, median and quartiles.',
  point: 'Mean ± SEM.',
  bar: 'Mean ± SEM.',
  superplot: 'Bars are means.',
};

const INK = { stroke: 'currentColor' };
/** More dots than this cannot stand side by side in any slot. */
const MAX_SWARM = 400;

/** From −1 to 1, evenly spread but in a seeded order, so that few dots hide others. */
const jitter = (count: number, seed: number) =>
  shuffle(
    Array.from({ length: count }, (_, i) => (2 * i + 1) / count - 1),
    seededRandom(seed),
  );

/** For rising heights, the offsets nearest to 0 at which dots of this diameter do not overlap. */
export function swarmOffsets(heights: readonly number[], diameter: number): number[] {
  const offsets: number[] = [];
  heights.forEach((height, i) => {
    const blocked = offsets.flatMap((offset, other) => {
      const reach = Math.sqrt(diameter ** 2 - (height - heights[other]) ** 2);
      return reach > 0 ? [[offset - reach, offset + reach]] : [];
    });
    const places = [0, ...blocked.flat()].sort((a, b) => Math.abs(a) - Math.abs(b) || (i % 2 ? a - b : b - a));
    offsets.push(places.find((x) => blocked.every(([from, to]) => x <= from + 1e-6 || x >= to - 1e-6)) ?? 0);
  });
  return offsets;
}

const radiusOf = <T>({ half, xUnit }: Room<T>) => Math.max(1.6, Math.min(3.2, (half * xUnit) / 3));

function dots<T extends Observation>(
  slots: Slot<T>[],
  room: Room<T>,
  offsetsOf: (slot: Slot<T>, i: number) => number[],
) {
  const { pick, half } = room;
  const data = slots.flatMap((slot, index) => {
    const offsets = offsetsOf(slot, index);
    return slot.members.map((member, i) => ({
      x: slot.x + offsets[i] * half,
      y: member.value,
      color: slot.color,
      title: `${member.handle}: ${Number(member.value.toPrecision(4))}`,
      pick: pick && (() => pick(member)),
    }));
  });
  return Plot.dot(data, { x: 'x', y: 'y', r: radiusOf(room), fill: 'color', ...INK, strokeWidth: 0.5, ...picks(data) });
}

function swarmOf<T extends Observation>({ members }: Slot<T>, room: Room<T>): number[] {
  if (members.length > MAX_SWARM) return jitter(members.length, room.seed);
  const heights = members.map(({ value }) => value * room.yUnit);
  const offsets = swarmOffsets(heights, 2 * radiusOf(room) + 0.6);
  // A swarm too wide for its slot is squeezed, so that no dot is lost.
  const widest = Math.max(room.half * room.xUnit, ...offsets.map(Math.abs));
  return offsets.map((offset) => offset / widest);
}

const across = (half: number) => ({ x1: ({ x }: Slot) => x - half, x2: ({ x }: Slot) => x + half });

function whiskers(slots: Slot[], half: number, ends: (slot: Slot) => number[][]) {
  const lines = slots.flatMap((slot) => ends(slot).map(([from, to]) => ({ ...slot, from, to })));
  return [
    Plot.ruleX(lines, { x: 'x', y1: 'from', y2: 'to', ...INK }),
    Plot.ruleY(lines, { y: 'to', ...across(half * 0.3), ...INK }),
  ];
}

const errorBars = (slots: Slot[], half: number) =>
  whiskers(slots, half, ({ mean, sem }) => (sem > 0 ? [mean - sem, mean + sem].map((end) => [mean, end]) : []));

const bars = (slots: Slot[], half: number, fillOpacity: number) =>
  Plot.rect(slots, { ...across(half), y1: 0, y2: 'mean', fill: 'color', fillOpacity, stroke: 'color' });

const isWithinFences = ({ q1, q3 }: Slot, value: number) =>
  value >= q1 - 1.5 * (q3 - q1) && value <= q3 + 1.5 * (q3 - q1);

function boxes<T extends Observation>(slots: Slot<T>[], room: Room<T>) {
  const { half } = room;
  const outliers = slots.map((slot) => ({
    ...slot,
    members: slot.members.filter(({ value }) => !isWithinFences(slot, value)),
  }));
  return [
    whiskers(slots, half, (slot) => {
      const inside = slot.members.map(({ value }) => value).filter((value) => isWithinFences(slot, value));
      return [
        [slot.q1, Math.min(slot.q1, inside[0])],
        [slot.q3, Math.max(slot.q3, inside[inside.length - 1])],
      ];
    }),
    Plot.rect(slots, { ...across(half), y1: 'q1', y2: 'q3', fill: 'color', fillOpacity: 0.8, ...INK }),
    Plot.ruleY(slots, { y: 'median', ...across(half), ...INK, strokeWidth: 2 }),
    dots(outliers, room, (slot) => swarmOf(slot, room)),
  ];
}

/** A Gaussian density with Scott's bandwidth. It ends where the values do, so it never shows a negative time. */
function violins(slots: Slot[], half: number) {
  const outlines = slots.flatMap(({ x, color, members, min, max, sd, n }) => {
    if (!(max > min)) return [];
    const bandwidth = sd * n ** -0.2;
    const ys = Array.from({ length: 61 }, (_, i) => min + ((max - min) * i) / 60);
    const densities = ys.map((y) =>
      members.reduce((sum, { value }) => sum + Math.exp(-(((y - value) / bandwidth) ** 2) / 2), 0),
    );
    const scale = half / Math.max(...densities);
    return ys.map((y, i) => ({ x, y, color, x1: x - densities[i] * scale, x2: x + densities[i] * scale }));
  });
  return [
    Plot.areaX(outlines, {
      y: 'y',
      x1: 'x1',
      x2: 'x2',
      z: 'x',
      fill: 'color',
      fillOpacity: 0.8,
      ...INK,
      strokeWidth: 0.7,
    }),
    Plot.ruleX(slots, { x: 'x', y1: 'q1', y2: 'q3', ...INK, strokeWidth: 2.5 }),
    Plot.ruleY(slots, { y: 'median', ...across(half * 0.4), ...INK, strokeWidth: 2 }),
  ];
}

export function kindMarks<T extends Observation>(kind: PlotKind, slots: Slot<T>[], room: Room<T>): Plot.Markish {
  const { half, seed } = room;
  const strip = () => dots(slots, room, ({ n }, i) => jitter(n, seed + i).map((offset) => 0.7 * offset));
  const means = { x: 'x', y: 'mean', r: 1.3 * radiusOf(room), fill: 'color', ...INK, strokeWidth: 0.7 };
  const marks: Record<PlotKind, () => Plot.Markish> = {
    strip,
    swarm: () => dots(slots, room, (slot) => swarmOf(slot, room)),
    box: () => boxes(slots, room),
    violin: () => violins(slots, half),
    point: () => [errorBars(slots, half), Plot.dot(slots, means)],
    bar: () => [bars(slots, half, 0.85), errorBars(slots, half)],
    superplot: () => [bars(slots, half, 0.35), strip()],
  };
  return marks[kind]();
}
