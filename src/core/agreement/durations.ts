import type { BoutRef } from '../bouts/bout.ts';
import { type Table, tableOf } from '../table.ts';
import { totalFrames } from '../tracks/interval.ts';
import { boutsOf } from '../tracks/track.ts';
import { spreadOf } from './spread.ts';
import type { RatedRecording, Study } from './study.ts';

export type DurationUnit = 'seconds' | 'frames';

export interface Durations {
  name: string;
  values: { recording: string; value: number }[];
}

export function boutsBy({ id, ratings }: RatedRecording, rater: number, behavior: string): BoutRef[] {
  return [...(ratings[rater]?.tracks.get(behavior) ?? [])].flatMap(([subject, track]) =>
    boutsOf(track).map((bout) => ({ recording: id, subject, behavior, ...bout })),
  );
}

/** Each behavior's total in each recording, summed over subjects. A recording without it gives no value. */
export function labelDurations({ behaviors, recordings }: Study, rater: number, unit: DurationUnit): Durations[] {
  return behaviors
    .map(({ name }) => ({
      name,
      values: recordings.flatMap((recording) => {
        const value = totalFrames(boutsBy(recording, rater, name)) / (unit === 'seconds' ? recording.fps : 1);
        return value > 0 ? { recording: recording.id, value } : [];
      }),
    }))
    .filter(({ values }) => values.length > 0);
}

export const rounded = (value: number, places: number): number => Number(value.toFixed(places));

export const spreadIn = ({ values }: Durations) => spreadOf(values.map(({ value }) => value));

export function durationsTable(name: string, durations: readonly Durations[]): Table {
  const rows = durations.map((own) => ({ name: own.name, ...spreadIn(own) }));
  return tableOf(name, rows, [
    ['annotation', (row) => row.name],
    ['mean', ({ mean }) => rounded(mean, 2)],
    ['sd', ({ sd }) => rounded(sd, 2)],
    ['min', ({ min }) => rounded(min, 6)],
    ['Q1', ({ q1 }) => rounded(q1, 6)],
    ['med', ({ median }) => rounded(median, 6)],
    ['Q3', ({ q3 }) => rounded(q3, 6)],
    ['max', ({ max }) => rounded(max, 6)],
    ['mad', ({ mad }) => rounded(mad, 2)],
  ]);
}

/** In seconds. The standard deviation is that of these videos themselves, so it divides by n. */
export function videosTable(videos: Durations): Table {
  const { n, mean, populationSd, min, median, max } = spreadIn(videos);
  return {
    name: 'video_durations',
    columns: ['videos', 'mean', 'sd', 'min', 'median', 'max'],
    rows: [[n, mean, populationSd, min, median, max].map((value) => rounded(value, 2))],
  };
}
