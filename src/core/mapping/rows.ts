/** Vectors of one length, one after another: a frame's spectrum, or its place on a map. */
export interface Rows {
  count: number;
  width: number;
  values: Float32Array;
}

export function emptyRows(count: number, width: number): Rows {
  return { count, width, values: new Float32Array(count * width) };
}

/** A view, not a copy. */
export function rowAt({ width, values }: Rows, index: number): Float32Array {
  return values.subarray(index * width, (index + 1) * width);
}
