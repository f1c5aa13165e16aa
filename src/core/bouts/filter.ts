import type { Track } from '../tracks/track.ts';

/** -1 is unknown, 0 absent and 1 present. */
export type State = -1 | 0 | 1;

/** A video's runs cover all its frames, in order, and neighbors differ in state. */
export interface Run {
  start: number;
  duration: number;
  state: State;
}

/** Runs shorter than these are removed; 0 turns a stage off. */
export interface FilterSizes {
  /** Of unknown frames. */
  interpolate: number;
  /** Of absence. */
  stitch: number;
  /** Of the behavior. */
  minBout: number;
}

/** As the user gave it. In seconds, it suits recordings of any rate. */
export interface BoutFilter extends FilterSizes {
  unit: 'frames' | 'seconds';
}

export function filterInFrames({ unit, interpolate, stitch, minBout }: BoutFilter, fps: number): FilterSizes {
  const frames = (size: number) => Math.round(unit === 'seconds' ? size * fps : size);
  return { interpolate: frames(interpolate), stitch: frames(stitch), minBout: frames(minBout) };
}

function append(runs: Run[], state: State, duration: number): void {
  if (duration <= 0) return;
  const last = runs.at(-1);
  if (last?.state === state) last.duration += duration;
  else runs.push({ start: last ? last.start + last.duration : 0, duration, state });
}

export function runsOfStates(states: ArrayLike<number>): Run[] {
  const runs: Run[] = [];
  for (let start = 0, end = 1; start < states.length; start = end++) {
    while (end < states.length && states[end] === states[start]) end++;
    append(runs, Math.sign(states[start]) as State, end - start);
  }
  return runs;
}

export function runsOfTrack(track: Track, frames: number): Run[] {
  const runs: Run[] = [];
  let covered = 0;
  for (const { start, end, present } of track) {
    if (start >= frames) break;
    append(runs, -1, start - covered);
    covered = Math.min(end, frames);
    append(runs, present ? 1 : 0, covered - start);
  }
  append(runs, -1, frames - covered);
  return runs;
}

export function trackOfRuns(runs: readonly Run[]): Track {
  return runs
    .filter(({ state }) => state >= 0)
    .map(({ start, duration, state }) => ({ start, end: start + duration, present: state === 1 }));
}

/** Each neighbor takes half of a short run, the right one the odd frame. The first and last runs stay. */
function removeShort(runs: readonly Run[], short: State, limit: number): Run[] {
  const kept: Run[] = [];
  runs.forEach(({ state, duration }, i) => {
    if (state !== short || duration >= limit || i === 0 || i === runs.length - 1) return append(kept, state, duration);
    const left = Math.floor(duration / 2);
    append(kept, runs[i - 1].state, left);
    append(kept, runs[i + 1].state, duration - left);
  });
  return kept;
}

/** Fills short unknown stretches, then short gaps between bouts, then drops short bouts. */
export function filterRuns(runs: readonly Run[], { interpolate, stitch, minBout }: FilterSizes): Run[] {
  return removeShort(removeShort(removeShort(runs, -1, interpolate), 0, stitch), 1, minBout);
}

export function filterTrack(track: Track, frames: number, sizes: FilterSizes): Track {
  return trackOfRuns(filterRuns(runsOfTrack(track, frames), sizes));
}
