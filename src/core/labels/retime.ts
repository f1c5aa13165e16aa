import { clip, type Interval } from '../tracks/interval.ts';
import { type Labels, listTracks, toTracks } from './labels.ts';

/** Far below a frame, and far above the error of a time such as 0.35 in binary. */
const NUDGE = 1e-6;

/** A range counted at one rate, in frames at another: each end goes to the nearest frame boundary, halves up. */
export function resample<T extends Interval>(range: T, fromRate: number, toRate: number): T {
  const [start, end] = [range.start, range.end].map((tick) => Math.round((tick * toRate) / fromRate + NUDGE));
  return { ...range, start, end };
}

/** Moves labels and notes by `offset` frames, dropping what leaves the recording. Swaps belong to the pose, and stay. */
export function shiftLabels(labels: Labels, offset: number, frames: number): Labels {
  const move = <T extends Interval>(ranges: readonly T[]) =>
    clip(
      ranges.map((range) => ({ ...range, start: range.start + offset, end: range.end + offset })),
      { start: 0, end: frames },
    );
  return {
    ...labels,
    tracks: toTracks(listTracks(labels.tracks).map((named) => ({ ...named, track: move(named.track) }))),
    notes: labels.notes.flatMap((note) => move([note])),
  };
}
