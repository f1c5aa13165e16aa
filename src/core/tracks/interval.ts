/** Frames `[start, end)`: `end` is the first frame that is not included. */
export interface Interval {
  readonly start: number;
  readonly end: number;
}

// The lists below are sorted, and their intervals do not overlap.

/** The index of the first interval that ends after `frame`, or the list's length. */
export function firstEndingAfter(intervals: readonly Interval[], frame: number): number {
  let low = 0;
  let high = intervals.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (intervals[middle].end > frame) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function intervalAt<T extends Interval>(intervals: readonly T[], frame: number): T | undefined {
  const found: T | undefined = intervals[firstEndingAfter(intervals, frame)];
  return found && found.start <= frame ? found : undefined;
}

/** The parts that lie inside `range`. */
export function clip<T extends Interval>(intervals: readonly T[], range: Interval): T[] {
  const parts: T[] = [];
  if (range.end <= range.start) return parts;
  for (let i = firstEndingAfter(intervals, range.start); i < intervals.length; i++) {
    const { start, end } = intervals[i];
    if (start >= range.end) break;
    parts.push({ ...intervals[i], start: Math.max(start, range.start), end: Math.min(end, range.end) });
  }
  return parts;
}

/** The parts that lie in none of `holes`. */
export function subtract<T extends Interval>(intervals: readonly T[], holes: readonly Interval[]): T[] {
  const parts: T[] = [];
  for (const interval of intervals) {
    let start = interval.start;
    for (let i = firstEndingAfter(holes, start); i < holes.length && holes[i].start < interval.end; i++) {
      if (holes[i].start > start) parts.push({ ...interval, start, end: holes[i].start });
      start = holes[i].end;
    }
    if (start < interval.end) parts.push(start === interval.start ? interval : { ...interval, start });
  }
  return parts;
}

/** Takes intervals in any order, and joins those that overlap or touch. */
export function union(intervals: readonly Interval[]): Interval[] {
  const joined: { start: number; end: number }[] = [];
  for (const { start, end } of intervals.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined;
}

export function totalFrames(intervals: readonly Interval[]): number {
  return intervals.reduce((sum, { start, end }) => sum + end - start, 0);
}

/** The frames in any of the lists. It sorts and copies nothing, since the app counts after every edit. */
export function coveredFrames(lists: readonly (readonly Interval[])[]): number {
  const next = new Int32Array(lists.length);
  let covered = 0;
  let reached = -Infinity;
  for (;;) {
    let first: Interval | undefined;
    let firstList = 0;
    for (let list = 0; list < lists.length; list++) {
      if (next[list] === lists[list].length) continue;
      const interval = lists[list][next[list]];
      if (first && first.start <= interval.start) continue;
      first = interval;
      firstList = list;
    }
    if (!first) return covered;
    next[firstList]++;
    covered += Math.max(0, first.end - Math.max(first.start, reached));
    reached = Math.max(reached, first.end);
  }
}

/** The runs of frames in which `values` equals `value`. */
export function runsOf(values: ArrayLike<number>, value: number): Interval[] {
  const runs: Interval[] = [];
  let start = -1;
  for (let frame = 0; frame <= values.length; frame++) {
    const matches = frame < values.length && values[frame] === value;
    if (matches && start < 0) start = frame;
    if (!matches && start >= 0) {
      runs.push({ start, end: frame });
      start = -1;
    }
  }
  return runs;
}

export function singleFrames({ start, end }: Interval): Interval[] {
  return Array.from({ length: end - start }, (_, i) => ({ start: start + i, end: start + i + 1 }));
}
