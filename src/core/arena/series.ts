/** One value per frame. A missing number is NaN; a missing truth or state is -1. */
export type Series =
  | { kind: 'number'; values: Float64Array; unit?: string }
  | { kind: 'boolean'; values: Int8Array }
  | { kind: 'state'; values: Int16Array; labels: string[] };

export type SeriesKind = Series['kind'];

/** A point over time: x, y and perhaps z. */
export type Path = Float64Array[];

export type Vertex = [number, number];

/** The value that sorting would put at `rank`, in linear time. It reorders `values`. */
function select(values: Float64Array, rank: number): number {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const moved = values[i];
      values[i++] = values[j];
      values[j--] = moved;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/** Of the values that are not missing; NaN if there is none. */
export function medianOf(values: Float64Array): number {
  const known = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) known[count++] = values[i];
  const own = known.subarray(0, count);
  return count === 0 ? NaN : (select(own, (count - 1) >> 1) + select(own, count >> 1)) / 2;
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
