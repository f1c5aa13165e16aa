import { type Table, tableOf } from '../../core/table.ts';
import { animalsOf } from '../../core/tracks/subject.ts';
import type { Queue } from './queue.ts';

const rounded = (value: number) => Number(value.toFixed(4));

export function queueTable({ bouts, recordings }: Pick<Queue, 'bouts' | 'recordings'>): Table {
  const rates = new Map(recordings.map(({ id, fps }) => [id, fps]));
  return tableOf('review queue', bouts, [
    ['recording', (bout) => bout.recording],
    ['behavior', (bout) => bout.behavior],
    ['subject', (bout) => animalsOf(bout.subject).at(0) ?? 'scene'],
    ['target', (bout) => animalsOf(bout.subject).at(1) ?? null],
    ['start', (bout) => bout.start],
    ['end', (bout) => bout.end],
    ['start_s', (bout) => rounded(bout.start / (rates.get(bout.recording) ?? NaN))],
    ['duration_s', (bout) => rounded(bout.seconds)],
    ['confidence', (bout) => rounded(bout.confidence)],
    ['near_miss', (bout) => bout.nearMiss],
  ]);
}
