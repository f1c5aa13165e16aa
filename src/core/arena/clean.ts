import { runsOf } from '../tracks/interval.ts';
import type { SMOOTHING_METHODS } from './names.ts';
import { medianOf, perFrame } from './series.ts';

export interface Smoothing {
  window?: number;
  method?: (typeof SMOOTHING_METHODS)[number];
}

export const DEFAULT_SMOOTHING = { window: 11, method: 'savgol' } as const;

/** Fills the first `limit` frames of each gap. A gap at the end repeats the last value; one at the start stays. */
export function interpolate(values: Float64Array, limit: number): Float64Array {
  const filled = values.slice();
  let before = -1;
  for (let after = 0; after <= values.length; after++) {
    if (after < values.length && Number.isNaN(values[after])) continue;
    if (before >= 0 && after > before + 1) {
      const slope = after < values.length ? (values[after] - values[before]) / (after - before) : 0;
      for (let i = before + 1; i < after && i <= before + limit; i++) filled[i] = values[before] + slope * (i - before);
    }
    before = after;
  }
  return filled;
}

/** `statistic` gets the frames `[from, to)` of each centered window that lies inside and has no missing value. */
function rolling(values: Float64Array, window: number, statistic: (from: number, to: number) => number) {
  const smoothed = new Float64Array(values.length).fill(NaN);
  for (let last = 0, known = 0; last < values.length; last++) {
    known = Number.isNaN(values[last]) ? 0 : known + 1;
    const from = last + 1 - window;
    if (known >= window) smoothed[from + (window >> 1)] = statistic(from, last + 1);
  }
  return smoothed;
}

/** Savitzky–Golay of order 2, through the polynomials that are orthogonal over the window. */
function savgol(values: Float64Array, half: number): Float64Array {
  const window = 2 * half + 1;
  const smoothed = values.slice();
  if (half < 2) return smoothed;
  const meanSquare = (half * (half + 1)) / 3;
  const bend = (t: number) => t * t - meanSquare;
  const bendNorm = perFrame(window, (i) => bend(i - half) ** 2).reduce((sum, value) => sum + value);
  const weights = Array.from({ length: window }, (_, at) =>
    perFrame(window, (i) => {
      const [s, t] = [at - half, i - half];
      return (1 + (s * t) / meanSquare) / window + (bend(s) * bend(t)) / bendNorm;
    }),
  );
  for (const { start, end } of runsOf(
    perFrame(values.length, (i) => +Number.isNaN(values[i])),
    0,
  )) {
    if (end - start < window) continue;
    for (let frame = start; frame < end; frame++) {
      const from = Math.min(Math.max(frame - half, start), end - window);
      const own = weights[frame - from];
      let sum = 0;
      for (let i = 0; i < window; i++) sum += own[i] * values[from + i];
      smoothed[frame] = sum;
    }
  }
  return smoothed;
}

export function smooth(values: Float64Array, how: Smoothing): Float64Array {
  const { window = DEFAULT_SMOOTHING.window, method = DEFAULT_SMOOTHING.method } = how;
  if (method === 'savgol') return savgol(values, window >> 1);
  if (method === 'median') return rolling(values, window, (from, to) => medianOf(values.subarray(from, to)));
  return rolling(values, window, (from, to) => {
    let sum = 0;
    for (let i = from; i < to; i++) sum += values[i];
    return sum / window;
  });
}

/** The commonest value of each centered window. In a tie the frame's own wins, or else the lowest. */
export function smoothByMode(values: Float64Array, window: number): Float64Array {
  return rolling(values, window, (from, to) => {
    const counts = new Map<number, number>();
    for (let i = from; i < to; i++) counts.set(values[i], (counts.get(values[i]) ?? 0) + 1);
    const most = Math.max(...counts.values());
    const own = values[from + (window >> 1)];
    return counts.get(own) === most ? own : Math.min(...[...counts.keys()].filter((key) => counts.get(key) === most));
  });
}

/** Runs no longer than `window` take the last surviving value, or at the start the next. Missing stays missing. */
export function smoothBlocks(values: Float64Array, window: number): Float64Array {
  const runs: { start: number; end: number }[] = [];
  for (let start = 0, end = 1; start < values.length; start = end++) {
    while (values[end] === values[start]) end++;
    if (!Number.isNaN(values[start])) runs.push({ start, end });
  }
  const smoothed = values.slice();
  let survivor = runs.find(({ start, end }) => end - start > window);
  for (const run of runs) {
    if (run.end - run.start > window) survivor = run;
    else if (survivor) smoothed.fill(values[survivor.start], run.start, run.end);
  }
  return smoothed;
}
