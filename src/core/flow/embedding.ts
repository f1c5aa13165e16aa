import { spreadOf } from '../agreement/spread.ts';
import { fitMap } from '../embedding/umap.ts';
import { InputError } from '../errors.ts';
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

/** Places recordings with similar transitions near each other. */
export async function embedRecordings(recordings: readonly FlowRecording[], { seed = 0 } = {}): Promise<FlowPoint[]> {
  if (recordings.length < 3) throw new InputError('A UMAP needs at least 3 recordings.');
  const rows = standardize(recordings);
  if (rows[0].length === 0) throw new InputError('All recordings have the same transitions, so a UMAP shows nothing.');
  const vectors = { count: rows.length, width: rows[0].length, values: Float32Array.from(rows.flat()) };
  const { values } = (await fitMap(vectors, { neighbors: Math.min(15, rows.length - 1), minDist: 0.1, seed })).points;
  return recordings.map(({ handle, group }, i) => ({ handle, group, x: values[2 * i], y: values[2 * i + 1] }));
}
