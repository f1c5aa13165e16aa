import { DEGREES, direction, turn, wrap } from './geometry.ts';
import type { Series } from './scene.ts';
import { runOnWindows, type Windows } from './window-kernels.ts';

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

/** Over the values that are not NaN. */
export function windowStatistics(series: Series, windows: Windows): void {
  const needs = { operations: STATISTICS.length, ownBytes: 16 * (2 * windows.radius + 2) };
  runOnWindows(series, windows, needs, (kernels, places) => kernels.statistics(...places, 0));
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
