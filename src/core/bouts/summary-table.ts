import { groupBy } from '../collections.ts';
import { InputError } from '../errors.ts';
import { type Cell, type Table, tableOf } from '../table.ts';
import { hasPairs } from './bout-table.ts';
import { formatClock } from './experiment.ts';
import type { State } from './filter.ts';
import type { Measure } from './measures.ts';
import { animalsInTable, type Series } from './series.ts';

export const DEFAULT_BIN_MINUTES = 60;
const SHORTEST_BIN_SECONDS = 1;
const HOUR = 3600;
/** Of a frame: a frame that starts on a bin's edge belongs to that bin, whatever the rounding of the rate. */
const SLACK = 1e-6;

/** The part of a run that lies in one bin, in frames of its video. */
export interface Piece {
  series: Series;
  /** The run's place in its series. */
  run: number;
  start: number;
  end: number;
}

/** What one identity did in one stretch of an experiment. */
export interface Bin {
  experiment: string;
  identities: readonly number[];
  time: number;
  pieces: Piece[];
}

/** An unlinked animal keeps its own number, below zero. */
function identitiesOf({ subject, identities }: Series): number[] {
  return animalsInTable(subject).map((animal, i) => (identities[i] < 0 ? -animal - 1 : identities[i]));
}

function binsOf(members: readonly Series[], origin: number, binSeconds: number): Bin[] {
  const bins = new Map<number, Bin>();
  const [{ experiment }, identities] = [members[0], identitiesOf(members[0])];
  for (const series of members) {
    const offset = (series.time - origin) * series.fps;
    const binFrames = binSeconds * series.fps;
    series.runs.forEach(({ start: first, duration }, run) => {
      for (let start = first, end; start < first + duration; start = end) {
        const index = Math.floor((offset + start + SLACK) / binFrames);
        const edge = Math.ceil((index + 1) * binFrames - offset - SLACK);
        end = Math.min(first + duration, Math.max(start + 1, edge));
        let bin = bins.get(index);
        if (!bin) bins.set(index, (bin = { experiment, identities, time: origin + index * binSeconds, pieces: [] }));
        bin.pieces.push({ series, run, start, end });
      }
    });
  }
  return [...bins.values()].sort((a, b) => a.time - b.time);
}

/** Bins count from the full hour before an experiment's first video. By experiment, identity and time. */
export function toBins(series: readonly Series[], minutes: number): Bin[] {
  if (!(minutes * 60 >= SHORTEST_BIN_SECONDS))
    throw new InputError(`A bin of ${minutes} minutes is too short. Give at least a second (0.017).`);
  return [...groupBy(series, ({ experiment }) => experiment).values()].flatMap((members) => {
    const origin = HOUR * Math.floor(members.reduce((first, { time }) => Math.min(first, time), Infinity) / HOUR);
    return [...groupBy(members, (one) => identitiesOf(one).join()).values()]
      .flatMap((same) => binsOf(same, origin, minutes * 60))
      .sort((a, b) => a.identities[0] - b.identities[0] || (a.identities[1] ?? 0) - (b.identities[1] ?? 0));
  });
}

const runOf = ({ series, run }: Piece) => series.runs[run];
const lengthOf = ({ start, end }: Piece) => end - start;
const weightOf = (piece: Piece) => lengthOf(piece) / runOf(piece).duration;
const sum = (pieces: readonly Piece[], term: (piece: Piece) => number) => pieces.reduce((s, p) => s + term(p), 0);

const piecesIn = (bin: Bin, state: State): Piece[] => bin.pieces.filter((piece) => runOf(piece).state === state);

/** A bout that is cut by the bin's edge counts by its share, and with its whole duration. */
function summarize(bin: Bin) {
  const bouts = piecesIn(bin, 1);
  const count = bouts.length;
  const weight = sum(bouts, weightOf);
  const mean = sum(bouts, lengthOf) / weight;
  const squares = sum(bouts, (piece) => weightOf(piece) * (runOf(piece).duration - mean) ** 2);
  const variance = count < 2 ? NaN : squares / ((weight * (count - 1)) / count);
  return { bin, bouts, count, weight, mean, variance };
}

type Summary = ReturnType<typeof summarize>;
type Column = [string, (summary: Summary) => Cell];

const DISTANCES: [string, State, Measure][] = [
  ['not_behavior_dist', 0, 'distance'],
  ['behavior_dist', 1, 'distance'],
  ['behavior_dist_threshold', 1, 'distance_threshold'],
  ['behavior_dist_seg', 1, 'distance_seg'],
];

/** NaN if any of its videos has no such feature: a part is not the whole. */
function distanceIn(bin: Bin, state: State, measure: Measure): number {
  if (bin.pieces.some(({ series }) => !series.measures?.[measure])) return NaN;
  return sum(piecesIn(bin, state), (piece) => weightOf(piece) * (piece.series.measures?.[measure]?.[piece.run] ?? NaN));
}

const extreme = (pick: (a: number, b: number) => number, values: number[]) =>
  values.length > 0 ? values.reduce((a, b) => pick(a, b)) : NaN;

/** A row to a bin. */
export function summaryTable(series: readonly Series[], bins: readonly Bin[]): Omit<Table, 'name'> {
  const distances = DISTANCES.filter(([, , measure]) => series.some(({ measures }) => measures?.[measure]));
  const target: Column[] = [['target_longterm_idx', ({ bin }) => bin.identities[1] ?? null]];
  const starts = (bouts: Piece[]) => bouts.map(({ start }) => start);
  const ends = (bouts: Piece[]) => bouts.map(({ end }) => end);
  const { columns, rows } = tableOf('', bins.map(summarize), [
    ['time', ({ bin }) => formatClock(bin.time)],
    ['time_no_pred', ({ bin }) => sum(piecesIn(bin, -1), lengthOf)],
    ['time_not_behavior', ({ bin }) => sum(piecesIn(bin, 0), lengthOf)],
    ['time_behavior', ({ bouts }) => sum(bouts, lengthOf)],
    ['bout_behavior', ({ weight }) => weight],
    ['_stats_sample_count', ({ count }) => count],
    ['avg_bout_duration', ({ mean }) => mean],
    ['latency_to_first_prediction', ({ bouts }) => extreme(Math.min, starts(bouts))],
    ['latency_to_last_prediction', ({ bouts }) => extreme(Math.max, ends(bouts))],
    ['bout_duration_var', ({ variance }) => variance],
    ['bout_duration_std', ({ variance }) => Math.sqrt(variance)],
    ...distances.map(([name, state, measure]): Column => [name, ({ bin }) => distanceIn(bin, state, measure)]),
    ['exp_prefix', ({ bin }) => bin.experiment],
    ['longterm_idx', ({ bin }) => bin.identities[0]],
    ...(hasPairs(series) ? target : []),
  ]);
  return { columns, rows };
}
