import { emptyRows, rowAt, type Rows } from '../mapping/rows.ts';
import type { Nearest } from './nearest.ts';
import { BLOCK, openPanel } from './panel.ts';
import { pickRows, sampleIndices } from './sample.ts';

const ROWS_PER_CELL = 100;
const ROUNDS = 4;

/** Groups of like rows, by a few rounds of k-means. None is empty. */
function cellsOf(vectors: Rows): { centers: Rows; members: number[][] } {
  const { count, width, values } = vectors;
  let centers = pickRows(vectors, sampleIndices(count, Math.ceil(count / ROWS_PER_CELL)));
  let members: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const panel = openPanel(centers);
    members = Array.from({ length: centers.count }, () => []);
    for (let row = 0; row < count; row++) {
      panel.vector.set(rowAt(vectors, row));
      panel.measure();
      members[indexOfLeast(panel.results)].push(row);
    }
    members = members.filter((rows) => rows.length > 0);
    centers = emptyRows(members.length, width);
    members.forEach((rows, cell) => {
      const center = rowAt(centers, cell);
      for (const row of rows) for (let i = 0; i < width; i++) center[i] += values[row * width + i] / rows.length;
    });
  }
  return { centers, members };
}

function indexOfLeast(values: Float32Array): number {
  let index = 0;
  let least = values[0];
  for (let i = 1; i < values.length; i++) {
    if (values[i] >= least) continue;
    least = values[i];
    index = i;
  }
  return index;
}

/** Fills `nearest` from at least `effort` rows. With an effort of all the rows, the answer is exact. */
export type NeighborSearch = (vector: Float32Array, nearest: Nearest, effort: number) => void;

/** Searches `vectors` cell by cell, starting with the cell whose center is nearest. */
export function neighborSearch(vectors: Rows): NeighborSearch {
  const { centers, members } = cellsOf(vectors);
  // Each cell starts a block, so the slots between cells are filled with any row and never read.
  const starts = [0];
  for (const rows of members) starts.push(starts[starts.length - 1] + Math.ceil(rows.length / BLOCK) * BLOCK);
  const rowInSlot = new Int32Array(starts[members.length]);
  members.forEach((rows, cell) => rowInSlot.set(rows, starts[cell]));
  const [cells, slots] = [openPanel(centers), openPanel(pickRows(vectors, rowInSlot))];
  const squares = slots.results;

  return (vector, nearest, effort) => {
    cells.vector.set(vector);
    slots.vector.set(vector);
    cells.measure();
    nearest.clear();
    for (let left = Math.min(effort, vectors.count); left > 0 && nearest.bound > 0;) {
      const cell = indexOfLeast(cells.results);
      cells.results[cell] = Infinity;
      const start = starts[cell];
      const end = start + members[cell].length;
      slots.measure(start, end);
      let { bound } = nearest;
      for (let slot = start; slot < end; slot++) {
        if (squares[slot] >= bound) continue;
        nearest.offer(rowInSlot[slot], squares[slot]);
        bound = nearest.bound;
      }
      left -= end - start;
    }
  };
}
