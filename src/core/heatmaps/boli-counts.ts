import { type Table, tableOf } from '../table.ts';
import type { Point } from './arena.ts';

export interface BoliSample {
  frame: number;
  /** Null where the frame could not be decoded: unknown, not none. */
  points: Point[] | null;
}

export interface BoliCounts {
  sampleIntervalMin: number;
  fps: number;
  samples: BoliSample[];
}

/** The frame nearest to each multiple of the interval, so that a rate such as 29.97 does not drift. */
export function sampleFrames(frameCount: number, fps: number, intervalMin: number): number[] {
  const frames: number[] = [];
  for (let frame = 0; frame < frameCount; frame = Math.round(frames.length * intervalMin * 60 * fps))
    frames.push(frame);
  return frames;
}

export function boliTable(name: string, { sampleIntervalMin, samples }: BoliCounts): Table {
  const rows = samples.map((sample, index) => ({ ...sample, minute: Number((index * sampleIntervalMin).toFixed(6)) }));
  return tableOf(name, rows, [
    ['minute', ({ minute }) => minute],
    ['frame', ({ frame }) => frame],
    ['boli', ({ points }) => points?.length ?? null],
  ]);
}
