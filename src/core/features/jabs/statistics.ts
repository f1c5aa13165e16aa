import { DEGREES, direction, turn, wrap } from './geometry.ts';
import type { Series } from './scene.ts';

/** Windows over a series, and room for what is found in them. */
export interface Windows {
  /** Ascending indexes into the series, each at least `radius` from its ends. */
  centers: Int32Array;
  radius: number;
  /** The result of operation `o` for window `i` goes to `o * stride + i`. */
  results: Float32Array;
  stride: number;
  /** Room to work in: three times the series' length. */
  scratch: Float64Array;
}

/** JABS's name for each operation, and plain words, in the order of the results. */
export type Operations = readonly (readonly [name: string, text: string])[];

export const STATISTICS: Operations = [
  ['mean', 'mean'],
  ['median', 'median'],
  ['std_dev', 'standard deviation'],
  ['min', 'minimum'],
  ['max', 'maximum'],
  ['skew', 'skew'],
  ['kurtosis', 'kurtosis'],
];

export const CIRCULAR_STATISTICS: Operations = [
  ['mean', 'circular mean'],
  ['std_dev', 'circular standard deviation'],
];

/** Takes one value out of a sorted list and puts another in, where NaN stands for none. Returns the new count. */
function exchange(sorted: Float64Array, count: number, leaving: number, entering: number): number {
  let at = 0;
  if (Number.isNaN(leaving)) {
    if (Number.isNaN(entering)) return count;
    at = count++;
  } else {
    while (sorted[at] !== leaving) at++;
    if (Number.isNaN(entering)) {
      sorted.copyWithin(at, at + 1, count);
      return count - 1;
    }
  }
  for (; at + 1 < count && sorted[at + 1] < entering; at++) sorted[at] = sorted[at + 1];
  for (; at > 0 && sorted[at - 1] > entering; at--) sorted[at] = sorted[at - 1];
  sorted[at] = entering;
  return count;
}

/** Over the values that are not NaN. The window is kept sorted as it slides. */
export function windowStatistics(series: Series, { centers, radius, results, stride }: Windows): void {
  const size = 2 * radius + 1;
  const sorted = new Float64Array(size);
  let count = 0;
  // The window holds the values from `start` up to `end`.
  let start = 0;
  let end = 0;
  for (let i = 0; i < centers.length; i++) {
    const first = centers[i] - radius;
    if (first >= end) {
      count = 0;
      start = end = first;
    }
    while (end < first + size) count = exchange(sorted, count, start < first ? series[start++] : NaN, series[end++]);
    if (count === 0) {
      for (let operation = 0; operation < STATISTICS.length; operation++) results[operation * stride + i] = NaN;
      continue;
    }
    const low = sorted[0];
    const high = sorted[count - 1];
    let sum = 0;
    for (let j = 0; j < count; j++) sum += sorted[j];
    // A sum's rounding would give a flat window a spread, and with it a skew.
    const mean = low === high ? low : sum / count;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let j = 0; j < count; j++) {
      const deviation = sorted[j] - mean;
      const square = deviation * deviation;
      second += square;
      third += square * deviation;
      fourth += square * square;
    }
    const spread = Math.sqrt(second / count);
    results[i] = mean;
    results[stride + i] = (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2;
    results[2 * stride + i] = spread;
    results[3 * stride + i] = low;
    results[4 * stride + i] = high;
    results[5 * stride + i] = third / (second * spread);
    results[6 * stride + i] = (fourth * count) / (second * second);
  }
}

/** Over the frames in which the animal is present. The mean is in [0, 360) if `positive`, else in [-180, 180). */
export function circularStatistics(degrees: Series, present: Series, positive: boolean, windows: Windows): void {
  const { centers, radius, results, stride } = windows;
  const terms = windows.scratch.fill(0);
  for (let j = 0; j < degrees.length; j++) {
    if (!(present[j] > 0) || Number.isNaN(degrees[j])) continue;
    terms[3 * j] = Math.sin(degrees[j] / DEGREES);
    terms[3 * j + 1] = Math.cos(degrees[j] / DEGREES);
    terms[3 * j + 2] = 1;
  }
  for (let i = 0; i < centers.length; i++) {
    let sines = 0;
    let cosines = 0;
    let count = 0;
    for (let at = 3 * (centers[i] - radius), last = at + 6 * radius; at <= last; at += 3) {
      sines += terms[at];
      cosines += terms[at + 1];
      count += terms[at + 2];
    }
    if (count === 0 || !(present[centers[i]] > 0)) {
      results[i] = results[stride + i] = NaN;
      continue;
    }
    // Rounded first, so that a mean just short of the range's end cannot round up to it.
    const mean = direction(cosines, sines);
    results[i] = positive ? turn(Math.fround(turn(mean))) : wrap(Math.fround(mean));
    const length = Math.sqrt(sines * sines + cosines * cosines) / count;
    results[stride + i] = length < 1 ? Math.sqrt(-2 * Math.log(length)) * DEGREES : 0;
  }
}
