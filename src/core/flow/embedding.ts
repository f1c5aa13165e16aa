import { UMAP } from 'umap-js';
import { spreadOf } from '../agreement/spread.ts';
import { InputError } from '../errors.ts';
import { seededRandom } from '../random.ts';
import type { FlowRecording } from './transitions.ts';

export interface FlowPoint {
  handle: string;
  group: string;
  x: number;
  y: number;
}

/** Each cell as a z-score across the recordings. Constant cells would be 0 and change no distance, so they go. */
function standardize(recordings: readonly FlowRecording[]): number[][] {
  const rows = recordings.map(({ matrix }) => matrix.flat());
  const cells = rows[0].map((_, cell) => ({ cell, ...spreadOf(rows.map((row) => row[cell])) }));
  const varying = cells.filter(({ min, max }) => max > min);
  return rows.map((row) => varying.map(({ cell, mean, populationSd }) => (row[cell] - mean) / populationSd));
}

const GRID = 1e5;

/**
 * JavaScript engines differ in the last digit of a power, and UMAP would grow that into another picture. Rounding after
 * each epoch keeps the app's the same as the command line's.
 */
function layOut(umap: UMAP, rows: number[][]): number[][] {
  for (let left = umap.initializeFit(rows); left > 0; left--) {
    umap.step();
    for (const point of umap.getEmbedding()) point.forEach((value, i) => (point[i] = Math.round(value * GRID) / GRID));
  }
  return umap.getEmbedding();
}

/** Places recordings with similar transitions near each other. */
export function embedRecordings(recordings: readonly FlowRecording[], { seed = 0 } = {}): FlowPoint[] {
  if (recordings.length < 3) throw new InputError('A UMAP needs at least 3 recordings.');
  const rows = standardize(recordings);
  if (rows[0].length === 0) throw new InputError('All recordings have the same transitions, so a UMAP shows nothing.');
  const nNeighbors = Math.min(15, rows.length - 1);
  const umap = new UMAP({ nNeighbors, minDist: 0.1, random: seededRandom(seed) });
  // There are few recordings, so their neighbors are found exactly. Each is its own first.
  const neighbors = rows.map((row, own) =>
    rows
      .map((other, index) => ({ index, gap: Math.sqrt(row.reduce((sum, z, i) => sum + (z - other[i]) ** 2, 0)) }))
      .sort((a, b) => a.gap - b.gap || Number(b.index === own) - Number(a.index === own))
      .slice(0, nNeighbors),
  );
  umap.setPrecomputedKNN(
    neighbors.map((near) => near.map(({ index }) => index)),
    neighbors.map((near) => near.map(({ gap }) => gap)),
  );
  return layOut(umap, rows).map(([x, y], i) => ({ handle: recordings[i].handle, group: recordings[i].group, x, y }));
}
