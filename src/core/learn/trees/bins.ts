import { roundUp } from '../../kernels.ts';
import { type ColumnSource, VALUE_LIMIT } from '../learner.ts';
import { openWorkspace } from './workspace.ts';

/** Rows as one byte per value. Code 0 is missing; code `c` is a value above edge `c - 1`, up to and with edge `c`. */
export interface BinnedRows {
  kind: 'binned';
  rows: number;
  columns: number;
  bins: number;
  /** One array for each column. They share a few buffers, since one might be too large to allocate. */
  codes: Uint8Array[];
  /** `bins` for each column. */
  edges: Float32Array;
}

const SAMPLE_SIZE = 8192;
const SLAB_BYTES = 2 ** 26;
const LARGEST_PRESENT = VALUE_LIMIT * (1 - 2 ** -24);

/** Shares the sample evenly among bins, giving a much repeated value one of its own. Returns how many edges it wrote. */
function placeEdges(sorted: Float32Array, edges: Float32Array): number {
  let distinctLeft = 0;
  for (let i = 1; i < sorted.length; i++) if (sorted[i] !== sorted[i - 1]) distinctLeft++;
  let count = 0;
  edges[count++] = -VALUE_LIMIT;
  let binStart = 0;
  for (let i = 1; i < sorted.length && count < edges.length - 1; i++) {
    const below = sorted[i - 1];
    if (sorted[i] === below) continue;
    const binsLeft = edges.length - count;
    const share = Math.ceil((sorted.length - binStart) / binsLeft);
    if (
      distinctLeft-- < binsLeft ||
      i - binStart >= share ||
      (i + share < sorted.length && sorted[i + share] === sorted[i])
    ) {
      const middle = Math.fround((below + sorted[i]) / 2);
      edges[count++] = middle < sorted[i] ? middle : below;
      binStart = i;
    }
  }
  edges.fill(LARGEST_PRESENT, count);
  return count;
}

export function binRows(source: ColumnSource, bins: number): BinnedRows {
  const { rows, columns } = source;
  const { kernels, buffer, at, release } = openWorkspace({
    values: 4 * rows,
    codes: rows,
    edges: 4 * 256,
    sorted: 4 * SAMPLE_SIZE,
    spare: 4 * SAMPLE_SIZE,
    counts: 4096,
  });
  const values = new Float32Array(buffer, at.values, rows);
  const columnCodes = new Uint8Array(buffer, at.codes, rows);
  const columnEdges = new Float32Array(buffer, at.edges, bins);
  // An odd step, so that the sample does not follow one of two rows that alternate.
  const step = Math.ceil(rows / SAMPLE_SIZE) | 1;
  const perSlab = Math.max(1, Math.floor(SLAB_BYTES / roundUp(rows + 1, 64)));
  const binned: BinnedRows = {
    kind: 'binned',
    rows,
    columns,
    bins,
    codes: [],
    edges: new Float32Array(columns * bins),
  };
  let slab = new ArrayBuffer(0);
  for (let column = 0; column < columns; column++) {
    values.set(source.column(column).subarray(0, rows));
    const sampled = kernels.sortSample(at.values, rows, step, at.sorted, at.spare, at.counts);
    const edgeCount = placeEdges(new Float32Array(buffer, at.sorted, sampled), columnEdges);
    kernels.encode(at.values, rows, at.edges, edgeCount, at.codes, 64);
    if (column % perSlab === 0) slab = new ArrayBuffer(rows * Math.min(perSlab, columns - column));
    const codes = new Uint8Array(slab, (column % perSlab) * rows, rows);
    codes.set(columnCodes);
    binned.codes.push(codes);
    binned.edges.set(columnEdges, column * bins);
  }
  release();
  return binned;
}

/** Some rows, each value standing at its bin's upper edge: trees grown on these bins treat it as they do the real one. */
export function binnedSource({ columns, bins, codes, edges }: BinnedRows, rows: Int32Array): ColumnSource {
  const values = new Float32Array(rows.length);
  const column = (index: number) => {
    const columnCodes = codes[index];
    for (let i = 0; i < rows.length; i++) values[i] = edges[index * bins + columnCodes[rows[i]]];
    return values;
  };
  return { rows: rows.length, columns, column };
}
