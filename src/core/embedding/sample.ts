import { emptyRows, rowAt, type Rows } from '../mapping/rows.ts';
import { seededRandom } from '../random.ts';

/** One index from each of `size` equal stretches, in order. Adjacent frames are alike, so this wastes few of them. */
export function sampleIndices(count: number, size: number, seed = 0): Int32Array {
  const random = seededRandom(seed);
  const length = Math.min(count, size);
  const edge = (stretch: number) => Math.floor((stretch * count) / length);
  return Int32Array.from({ length }, (_, i) => edge(i) + Math.floor(random() * (edge(i + 1) - edge(i))));
}

export function pickRows(rows: Rows, indices: ArrayLike<number>): Rows {
  const picked = emptyRows(indices.length, rows.width);
  for (let i = 0; i < indices.length; i++) picked.values.set(rowAt(rows, indices[i]), i * rows.width);
  return picked;
}

export function isKnownRow({ width, values }: Rows, row: number): boolean {
  let sum = 0;
  for (let at = row * width, end = at + width; at < end; at++) sum += values[at];
  return Number.isFinite(sum);
}

/** The rows in which nothing is missing. */
export function knownRows(rows: Rows): Int32Array {
  const known = new Int32Array(rows.count);
  let count = 0;
  for (let row = 0; row < rows.count; row++) if (isKnownRow(rows, row)) known[count++] = row;
  return known.subarray(0, count);
}
