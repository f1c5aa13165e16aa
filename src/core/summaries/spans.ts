import type { Interval } from '../tracks/interval.ts';

/** Sorted intervals in columns: quick to send from a worker, and to total over any range. */
export interface Spans {
  starts: Int32Array;
  ends: Int32Array;
  /** The frames in all intervals before each one, and last in all of them. */
  before: Int32Array;
}

export function toSpans(intervals: readonly Interval[]): Spans {
  const count = intervals.length;
  const spans = { starts: new Int32Array(count), ends: new Int32Array(count), before: new Int32Array(count + 1) };
  intervals.forEach(({ start, end }, i) => {
    spans.starts[i] = start;
    spans.ends[i] = end;
    spans.before[i + 1] = spans.before[i] + end - start;
  });
  return spans;
}

/** How many of the sorted `values` are less than `limit`. */
export function countBelow(values: Int32Array, limit: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

// The ranges below may start and end within a frame.

function framesBefore({ starts, ends, before }: Spans, frame: number): number {
  const begun = countBelow(starts, frame);
  return begun === 0 ? 0 : before[begun] - Math.max(0, ends[begun - 1] - frame);
}

export const framesIn = (spans: Spans, { start, end }: Interval): number =>
  framesBefore(spans, end) - framesBefore(spans, start);

/** The indices of the intervals that reach into `range`. */
export function touching({ starts, ends }: Spans, range: Interval): Interval {
  const start = countBelow(ends, Math.floor(range.start) + 1);
  return { start, end: range.end > range.start ? countBelow(starts, range.end) : start };
}

/** The parts inside `range`, in whole frames. */
export function piecesIn(spans: Spans, range: Interval): Interval[] {
  const { start, end } = touching(spans, range);
  return Array.from({ length: end - start }, (_, i) => ({
    start: Math.max(spans.starts[start + i], Math.floor(range.start)),
    end: Math.min(spans.ends[start + i], Math.ceil(range.end)),
  }));
}
