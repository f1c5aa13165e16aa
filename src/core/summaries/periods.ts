import { InputError } from '../errors.ts';
import type { Interval } from '../tracks/interval.ts';
import { formatCount } from '../words.ts';
import type { Place, ScoredRecording } from './scored.ts';

/** A named stretch of every recording, in seconds from its first frame. */
export interface Period {
  name: string;
  start: number;
  /** To the recording's end when left out. */
  end?: number;
  /** It holds for this recording alone, in place of a general period of the same name. */
  recording?: string;
}

/** How recordings are cut up. */
export type Split = { by: 'recording' } | { by: 'bin'; seconds: number } | { by: 'period'; periods: readonly Period[] };

export const WHOLE: Split = { by: 'recording' };

/** A subject in one bin or period, or in its whole recording. */
export interface Slot extends Place {
  period: string;
}

const MAX_ROWS = 500_000;

export function checkRows(rows: number): void {
  if (rows <= MAX_ROWS) return;
  throw new InputError(
    `These bins would make ${formatCount(rows)} rows, and the limit is ${formatCount(MAX_ROWS)}. ` +
      'Choose longer bins or fewer behaviors.',
  );
}

export const countTracks = ({ subjects }: ScoredRecording): number =>
  subjects.reduce((sum, { tracks }) => sum + tracks.length, 0);

/** Not rounded to frames, so that 600 s stay 600 s at any rate. Only the error of the product is taken off. */
export function rangeOf({ fps, frames }: ScoredRecording, start: number, end = Infinity): Interval {
  const frame = (seconds: number) => Math.max(0, Math.min(frames, Math.round(seconds * fps * 1e6) / 1e6));
  return { start: frame(start), end: frame(end) };
}

const binCount = ({ frames, fps }: ScoredRecording, seconds: number) => Math.ceil(frames / fps / seconds);

function periodsOf(recording: ScoredRecording, split: Split): readonly Period[] {
  if (split.by === 'recording') return [{ name: 'whole', start: 0 }];
  if (split.by === 'bin') {
    return Array.from({ length: binCount(recording, split.seconds) }, (_, i) => ({
      name: `bin ${i + 1}`,
      start: i * split.seconds,
      end: (i + 1) * split.seconds,
    }));
  }
  const find = (name: string, id?: string) => split.periods.find((one) => one.name === name && one.recording === id);
  return periodNames(split.periods).flatMap((name) => find(name, recording.id) ?? find(name) ?? []);
}

export const periodNames = (periods: readonly Period[]): string[] => [...new Set(periods.map(({ name }) => name))];

/** A period that lies past a recording's end gives it no slot. */
export function slotsOf(recordings: readonly ScoredRecording[], split: Split): Slot[] {
  if (split.by === 'bin') {
    checkRows(recordings.reduce((sum, one) => sum + countTracks(one) * binCount(one, split.seconds), 0));
  }
  return recordings.flatMap((recording) => {
    if (recording.subjects.length === 0) return [];
    const periods = periodsOf(recording, split)
      .map(({ name, start, end }) => ({ period: name, range: rangeOf(recording, start, end) }))
      .filter(({ range }) => range.end > range.start);
    return recording.subjects.flatMap((subject) => periods.map((period) => ({ recording, subject, ...period })));
  });
}

export function periodProblem({ name, start, end, recording }: Period, others: readonly Period[]): string | undefined {
  if (!name.trim()) return 'Give it a name.';
  if (end !== undefined && end <= start) return 'It must end after it starts.';
  const isTwin = others.some((other) => other.name === name && other.recording === recording);
  return isTwin ? `There is a period “${name}” already.` : undefined;
}

/** Seconds from "90", "1:30" or "0:01:30.5"; NaN for anything else. */
export function parseSeconds(text: string): number {
  const plain = text.trim().replace(',', '.');
  if (!/^\d+(:[0-5]?\d){0,2}(\.\d+)?$/.test(plain)) return NaN;
  return plain.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
}

const ROUND_BINS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600];

/** A round number of seconds that cuts the longest recording into 15 bins or fewer, and at most an hour. */
export function suitableBin(recordings: readonly ScoredRecording[]): number {
  const longest = recordings.reduce((most, { frames, fps }) => Math.max(most, frames / fps), 0);
  return ROUND_BINS.find((seconds) => longest / seconds <= 15) ?? 3600;
}

/** Ends the names of its tables and figures. */
export const suffixOf = ({ by }: Split): string => `by_${by}`;
