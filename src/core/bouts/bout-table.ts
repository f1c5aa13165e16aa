import { groupBy } from '../collections.ts';
import type { Cell, Table } from '../table.ts';
import { kindOf } from '../tracks/subject.ts';
import { formatClock } from './experiment.ts';
import type { Run } from './filter.ts';
import { MEASURES } from './measures.ts';
import { animalsInTable, type Series } from './series.ts';

/** The rate that a bout table stands for unless it has an `fps` column. */
export const TABLE_FPS = 30;

export const STATISTICS = [
  'total_bout_count',
  'avg_bout_duration',
  'bout_duration_std',
  'bout_duration_var',
  'latency_to_first_bout',
] as const;

/** Halves go to the even digit, as NumPy rounds. */
function toHundredths(value: number): number {
  const rounded = Math.round(value * 100);
  return (rounded - value * 100 === 0.5 && rounded % 2 === 1 ? rounded - 1 : rounded) / 100;
}

/** The values of STATISTICS, with NaN where there are too few bouts. */
export function boutStatistics(runs: readonly Run[]): number[] {
  const bouts = runs.filter(({ state }) => state === 1);
  const count = bouts.length;
  if (count === 0) return [0, NaN, NaN, NaN, NaN];
  const mean = bouts.reduce((sum, { duration }) => sum + duration, 0) / count;
  const variance = bouts.reduce((sum, { duration }) => sum + (duration - mean) ** 2, 0) / (count - 1);
  const first = bouts.reduce((least, { start }) => Math.min(least, start), Infinity);
  return [count, mean, Math.sqrt(variance), variance, first].map(toHundredths);
}

export const hasPairs = (series: readonly Series[]): boolean =>
  series.some(({ subject }) => kindOf(subject) === 'pair');

function hasLongExperiment(series: readonly Series[]): boolean {
  const experiments = groupBy(series, ({ experiment }) => experiment);
  return [...experiments.values()].some((members) => members.some(({ video }) => video !== members[0].video));
}

/** A row to a run, in the order of the series. */
export function boutTable(
  series: readonly Series[],
  withStatistics: boolean,
  mostRows = Infinity,
): Omit<Table, 'name'> {
  const [linked, pairs] = [hasLongExperiment(series), hasPairs(series)];
  const optional: [string, boolean, (one: Series) => Cell][] = [
    ['longterm_idx', linked, ({ identities }) => identities[0]],
    ['target_idx', pairs, ({ subject }) => animalsInTable(subject)[1] ?? null],
    ['target_longterm_idx', linked && pairs, ({ identities }) => identities[1] ?? null],
    ['fps', series.some(({ fps }) => fps !== TABLE_FPS), ({ fps }) => fps],
  ];
  const shown = optional.filter(([, isShown]) => isShown);
  const measures = MEASURES.filter((name) => series.some((one) => one.measures?.[name]));
  let room = mostRows;
  const rows = series.flatMap((one) => {
    const runs = one.runs.slice(0, room);
    room -= runs.length;
    const [animal] = animalsInTable(one.subject);
    const place = [one.video, one.experiment, formatClock(one.time), ...shown.map(([, , cell]) => cell(one))];
    const statistics = withStatistics ? boutStatistics(one.runs) : [];
    return runs.map(({ start, duration, state }, i) =>
      ([animal, start, duration, state] as Cell[]).concat(
        place,
        measures.map((name) => one.measures?.[name]?.[i] ?? null),
        statistics,
      ),
    );
  });
  const always = ['animal_idx', 'start', 'duration', 'is_behavior', 'video_name', 'exp_prefix', 'time'];
  return {
    columns: [...always, ...shown.map(([name]) => name), ...measures, ...(withStatistics ? STATISTICS : [])],
    rows,
  };
}
