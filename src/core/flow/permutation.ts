import { spreadOf } from '../agreement/spread.ts';
import { sum } from '../collections.ts';
import { InputError } from '../errors.ts';
import { seededRandom, shuffle } from '../random.ts';
import { normalTail } from '../stats/distributions.ts';
import { orderValues, pairsOf } from '../stats/groups.ts';
import { type Table, tableOf } from '../table.ts';
import type { FlowRecording } from './transitions.ts';

export interface FlowOptions {
  /** Their order. */
  groups?: readonly string[];
  pairs?: readonly (readonly [string, string])[];
  shuffles?: number;
  seed?: number;
  /** Divides the distances by all transitions of the two groups. */
  scaleByTransitions?: boolean;
}

export interface FlowComparison extends ReturnType<typeof flowStatistics> {
  key: string;
  a: string;
  b: string;
  /** The Manhattan distance between the groups' mean matrices. */
  observed: number;
  /** The same after each shuffle of the recordings between the groups. */
  surrogates: number[];
}

/** Distances closer than this differ only by rounding. */
const EQUAL_WITHIN = 1e-9;

export function flowStatistics(observed: number, surrogates: readonly number[]) {
  const below = surrogates.filter((distance) => distance < observed - EQUAL_WITHIN).length;
  const { n, mean, populationSd } = spreadOf(surrogates);
  const zscore = populationSd > EQUAL_WITHIN ? (observed - mean) / populationSd : NaN;
  return { percentile: below / (n + 1), p: (n + 1 - below) / (n + 1), zscore, rightTailP: normalTail(zscore) };
}

function permute(first: number[][], second: number[][], options: FlowOptions) {
  const { shuffles = 1000, seed = 0, scaleByTransitions = false } = options;
  const rows = [...first, ...second];
  const totals = rows[0].map((_, cell) => sum(rows.map((row) => row[cell])));
  const scale = scaleByTransitions ? sum(totals) || 1 : 1;
  const sums = new Float64Array(totals.length);
  const distance = () => {
    sums.fill(0);
    for (const row of rows.slice(0, first.length))
      for (let cell = 0; cell < row.length; cell++) sums[cell] += row[cell];
    const gaps = totals.map((total, cell) =>
      Math.abs(sums[cell] / first.length - (total - sums[cell]) / second.length),
    );
    return sum(gaps) / scale;
  };
  const observed = distance();
  // Each pair starts from the seed, so that its p does not depend on which other pairs are tested.
  const random = seededRandom(seed);
  const surrogates = Array.from({ length: shuffles }, () => {
    shuffle(rows, random);
    return distance();
  });
  return { observed, surrogates };
}

/** Tests whether pairs of groups move between states differently. */
export function analyzeFlow(recordings: readonly FlowRecording[], options: FlowOptions = {}): FlowComparison[] {
  const rowsOf = (name: string) => {
    const members = recordings.filter(({ group }) => group === name);
    if (members.length === 0) throw new InputError(`The group “${name}” has no recording to take transitions from.`);
    return members.map(({ matrix }) => matrix.flat());
  };
  return pairsOf(options.groups ?? orderValues(recordings.map(({ group }) => group)), options.pairs).map(([a, b]) => {
    const { observed, surrogates } = permute(rowsOf(a), rowsOf(b), options);
    return { key: `${a}_vs_${b}`, a, b, observed, surrogates, ...flowStatistics(observed, surrogates) };
  });
}

export function flowTable(comparisons: readonly FlowComparison[], name = 'behavior_flow'): Table {
  return tableOf(name, comparisons, [
    ['a', ({ a }) => a],
    ['b', ({ b }) => b],
    ['observed', ({ observed }) => observed],
    ['shuffles', ({ surrogates }) => surrogates.length],
    ['percentile', ({ percentile }) => percentile],
    ['p', ({ p }) => p],
    ['zscore', ({ zscore }) => zscore],
    ['right_tail_p', ({ rightTailP }) => rightTailP],
  ]);
}
