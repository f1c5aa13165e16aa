import { type Cell, type Table, tableOf } from '../table.ts';
import type { Budget } from './budget.ts';
import { groupOf } from './groups.ts';
import { averageOf, type GroupSummary, type Measure, type Summary, type Values } from './measures.ts';
import type { Slot } from './periods.ts';
import type { ScoredTrack } from './scored.ts';
import { piecesIn } from './spans.ts';

// docs/results.md defines each column.

export const tidy = (value: number): number => Math.round(value * 1e6) / 1e6;

type Column<T> = [string, (row: T) => Cell];

function whoColumns(tag?: string): Column<{ slot: Slot }>[] {
  const group: Column<{ slot: Slot }> = ['group', ({ slot }) => groupOf(slot.recording, tag)];
  return [
    ['recording', ({ slot }) => slot.recording.id],
    ...(tag === undefined ? [] : [group]),
    ['subject', ({ slot }) => slot.subject.name],
  ];
}

const PERIOD: Column<{ slot: Slot }> = ['period', ({ slot }) => slot.period];

const EXTENT: Column<{ slot: Slot }>[] = [
  ['start_s', ({ slot }) => tidy(slot.range.start / slot.recording.fps)],
  ['end_s', ({ slot }) => tidy(slot.range.end / slot.recording.fps)],
];

/** The values of a summary, in the order of their columns. */
export const MEANINGS = new Map<keyof Values, string>([
  ['bouts', 'Bouts that start in the period'],
  ['duration_s', 'Seconds of the behavior within the period'],
  ['mean_bout_s', 'Mean seconds of the bouts, as cut to the period'],
  ['latency_s', 'Seconds from the start of the period to the first frame of the behavior'],
  ['percent', 'Duration as a percentage of the observed time'],
  ['bouts_per_min', 'Bouts per minute of observed time'],
  ['observed_s', 'Seconds known to be present or absent'],
  ['unknown_s', 'Seconds with no label or prediction'],
  ['percent_of_period', 'Duration as a percentage of the whole period; a lower bound where time is unknown'],
  ['bouts_per_period_min', 'Bouts per minute of the whole period; a lower bound where time is unknown'],
  ['continued_bouts', '1 if a bout was under way when the period began'],
  ['latency_unknown_s', 'Unknown seconds before the first bout, which may hide an earlier one'],
]);

export function summaryTable(name: string, summaries: readonly Summary[], tag?: string): Table {
  return tableOf<Summary>(name, summaries, [
    ...whoColumns(tag),
    ['behavior', ({ track }) => track.behavior],
    PERIOD,
    ...[...MEANINGS.keys()].map((value): Column<Summary> => [value, ({ values }) => tidy(values[value])]),
    ...EXTENT,
  ]);
}

export function groupTable(name: string, groups: readonly GroupSummary[], measures: readonly Measure[]): Table {
  return {
    name,
    columns: ['group', 'behavior', 'period', 'measure', 'n', 'mean', 'sem'],
    rows: groups.flatMap(({ group, behavior, period, members }) =>
      measures.map((measure) => {
        const { n, mean, sem } = averageOf(members, measure);
        return [group, behavior, period, measure, n, tidy(mean), tidy(sem)];
      }),
    ),
  };
}

export const budgetRows = (budgets: readonly Budget[]) =>
  budgets.flatMap(({ slot, parts }) => parts.map((part) => ({ slot, part })));

export function budgetTable(name: string, rows: ReturnType<typeof budgetRows>, tag?: string): Table {
  return tableOf(name, rows, [
    ...whoColumns(tag),
    PERIOD,
    ['activity', ({ part }) => part.name],
    ['duration_s', ({ part }) => tidy(part.seconds)],
    [
      'percent_of_period',
      ({ slot: { range, recording }, part }) => tidy((100 * part.seconds * recording.fps) / (range.end - range.start)),
    ],
    ...EXTENT,
  ]);
}

export interface BoutRow {
  slot: Slot;
  track: ScoredTrack;
  start: number;
  end: number;
}

export const boutRows = (slots: readonly Slot[]): BoutRow[] =>
  slots.flatMap((slot) =>
    slot.subject.tracks.flatMap((track) =>
      piecesIn(track.bouts, slot.range).map(({ start, end }) => ({ slot, track, start, end })),
    ),
  );

export function boutTable(rows: readonly BoutRow[], tag?: string): Table {
  return tableOf<BoutRow>('bouts', rows, [
    ...whoColumns(tag),
    ['behavior', ({ track }) => track.behavior],
    ['start_s', ({ slot, start }) => tidy(start / slot.recording.fps)],
    ['end_s', ({ slot, end }) => tidy(end / slot.recording.fps)],
    ['duration_s', ({ slot, track, start, end }) => (track.isPoint ? null : tidy((end - start) / slot.recording.fps))],
    ['start_frame', ({ start }) => start],
    ['end_frame', ({ end }) => end],
  ]);
}
