/** One value per frame. A missing number is NaN; a missing truth or state is -1. */
export type Series =
  | { kind: 'number'; values: Float64Array; unit?: string }
  | { kind: 'boolean'; values: Int8Array }
  | { kind: 'state'; values: Int16Array; labels: string[] };

export type SeriesKind = Series['kind'];

/** A point over time: x, y and perhaps z. */
export type Path = Float64Array[];

export type Vertex = [number, number];

/** Of the values that are not missing; NaN if there is none. */
export function medianOf(values: Float64Array): number {
  const known = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) known[count++] = values[i];
  const sorted = known.subarray(0, count).sort();
  return count === 0 ? NaN : (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2;
}

export function perFrame(frames: number, valueAt: (frame: number) => number): Float64Array {
  const values = new Float64Array(frames);
  for (let i = 0; i < frames; i++) values[i] = valueAt(i);
  return values;
}

/** A truth counts as 1 or 0, and a state as its place among the labels. */
export function numbersOf({ kind, values }: Series): Float64Array {
  return kind === 'number' ? values : perFrame(values.length, (i) => (values[i] < 0 ? NaN : values[i]));
}
