import type { Hdf5Group } from '../hdf5/nodes.ts';

/** The time of each of a series' rows, in seconds. */
export function readTimes(series: Hdf5Group, rows: number): Float64Array {
  const timestamps = series.dataset('timestamps');
  if (timestamps) return new Float64Array(timestamps.expectShape(rows).numbers());
  const start = series.requireDataset('starting_time');
  const [first, rate] = [start.numbers()[0], start.numberAttribute('rate') ?? 0];
  if (!(rate > 0)) throw series.invalid('has neither timestamps nor a rate, so its frames are unknown');
  return Float64Array.from({ length: rows }, (_, row) => first + row / rate);
}

/** The usual time from one frame to the next: the mean of the steps that skip none. */
function framePeriod(times: Float64Array): number {
  const steps = times
    .subarray(1)
    .map((time, row) => time - times[row])
    .filter((step) => step > 0)
    .sort();
  const single = steps.filter((step) => step < 1.5 * steps[steps.length >> 2]);
  return single.reduce((sum, step) => sum + step, 0) / single.length || 1;
}

/**
 * NWB stores times, not frames. Where every series has the same rows, each row is a frame, and the first time is only
 * when the video began. SLEAP leaves out frames without a pose, and its time 0 is frame 0.
 */
export function framesOfTimes(
  series: readonly Float64Array[],
  fromSleap: boolean,
): { frames: Float64Array[]; fps?: number } {
  const longest = series.reduce((a, b) => (b.length > a.length ? b : a));
  const period = framePeriod(longest);
  // A writer that does not know the rate puts frame numbers in place of times.
  const numbered = series.every((times) => times.every(Number.isInteger));
  const fps = numbered || longest.length < 2 ? undefined : Number((1 / period).toPrecision(6));
  if (!fromSleap && series.every((times) => times.length === longest.length && times[0] === longest[0])) {
    const rows = longest.map((_, row) => row);
    return { frames: series.map(() => rows), fps };
  }
  const origin =
    fromSleap || numbered ? 0 : series.reduce((earliest, times) => Math.min(earliest, times[0] ?? Infinity), Infinity);
  return {
    frames: series.map((times) => times.map((time) => (numbered ? time : Math.round((time - origin) / period)))),
    fps,
  };
}
