import type { Pose } from '../pose/pose.ts';
import type { Interval } from '../tracks/interval.ts';

/** The animal that a row describes and, for a directed behavior, the animal that it acts on. */
export interface FeatureSubject {
  animal: number;
  target?: number;
}

/** The features of one subject in one recording. Columns are computed when asked for, at the frames asked for. */
export interface FeatureTable {
  readonly frames: number;
  /** Writes column `index` at `frames` (ascending, never changed) to `out`, which has the same length. Missing is NaN. */
  read(index: number, frames: Int32Array, out: Float32Array): void;
}

/** Turns poses into named columns. It is rebuilt from a JSON description, which a model file carries. */
export interface FeatureSet {
  readonly columns: readonly string[];
  /** The keypoints that a pose must have. They are found by name, in any order and among any others. */
  readonly keypoints: readonly string[];
  readonly dimensions: 2 | 3;
  /** What distances are measured in. Centimeters need a pose file with a scale. */
  readonly units: 'body lengths' | 'cm' | 'pixels';
  /** With `range`, only frames inside it will be read, so the rest need not be prepared. */
  table(pose: Pose, fps: number, subject: FeatureSubject, range?: Interval): FeatureTable;
  /** Whether a column is the same whoever the target is. Without this, none is. */
  ignoresTarget?(index: number): boolean;
  /** A column in plain words, and the keypoints that it is about. */
  describe(index: number): { text: string; keypoints: string[] };
}

const CHUNK_ROWS = 4096;
const CHUNK_SPAN = 32_768;

/** Cuts ascending frames into pieces that are few and close enough to be computed at once in little memory. */
export function* chunksOf(frames: Int32Array): Generator<{ offset: number; frames: Int32Array }> {
  for (let offset = 0; offset < frames.length;) {
    const limit = Math.min(frames.length, offset + CHUNK_ROWS);
    let end = offset + 1;
    while (end < limit && frames[end] - frames[offset] < CHUNK_SPAN) end++;
    yield { offset, frames: frames.subarray(offset, end) };
    offset = end;
  }
}

/** The values of some columns at some frames, laid out [column][frame]. */
export function readColumns(table: FeatureTable, columns: ArrayLike<number>, frames: Int32Array): Float32Array {
  const values = new Float32Array(columns.length * frames.length);
  for (const chunk of chunksOf(frames)) {
    for (let i = 0; i < columns.length; i++) {
      const start = i * frames.length + chunk.offset;
      table.read(columns[i], chunk.frames, values.subarray(start, start + chunk.frames.length));
    }
  }
  return values;
}

interface Sharing {
  /** Whether a column is the same in every table. It is then read once for each piece. */
  isShared?: (column: number) => boolean;
  /** Whether the table at `index` has anything at these frames. It is passed over if not. */
  isWanted?: (index: number, frames: Int32Array) => boolean;
}

/**
 * `readColumns` a piece at a time, from each table in turn. Each piece's values are overwritten by the next, since
 * fresh memory is slow.
 */
export function* readChunks(
  tables: readonly FeatureTable[],
  columns: ArrayLike<number>,
  frames: Int32Array,
  { isShared, isWanted }: Sharing = {},
) {
  const buffer = new Float32Array(columns.length * Math.min(CHUNK_ROWS, frames.length));
  for (const chunk of chunksOf(frames)) {
    const rows = chunk.frames.length;
    const wanted = [...tables.keys()].filter((index) => isWanted?.(index, chunk.frames) ?? true);
    for (const index of wanted) {
      for (let i = 0; i < columns.length; i++) {
        if (index === wanted[0] || !isShared?.(columns[i]))
          tables[index].read(columns[i], chunk.frames, buffer.subarray(i * rows, (i + 1) * rows));
      }
      yield { ...chunk, index, values: buffer.subarray(0, columns.length * rows) };
    }
  }
}
