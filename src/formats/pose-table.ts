import { fileError } from '../core/errors.ts';
import { type AnimalPose, column, emptyAnimal, type Landmark, type PoseShape } from '../core/pose/pose.ts';
import { formatCount } from '../core/words.ts';
import type { Hdf5Dataset } from './hdf5/nodes.ts';
import { checkLimit, limits } from './limits.ts';
import type { RowBlock } from './text/number-rows.ts';
import type { Table } from './text/table.ts';

/** Where a table keeps one point. A column that it lacks is -1. */
export interface PointColumns {
  x: number;
  y: number;
  z: number;
  confidence: number;
}

export const noColumns = (): PointColumns => ({ x: -1, y: -1, z: -1, confidence: -1 });

export function newAnimal(shape: PoseShape, name: string, withConfidence: boolean): AnimalPose {
  const animal = emptyAnimal(shape, name);
  if (withConfidence) animal.confidence = new Float32Array(shape.keypoints.length * shape.frames);
  return animal;
}

/** Sets a 2-D point unless it is missing. One point is enough to make the animal present. */
export function setPoint(
  shape: PoseShape,
  animal: AnimalPose,
  keypoint: number,
  frame: number,
  x: number,
  y: number,
  confidence: number,
): void {
  if (!Number.isFinite(Math.fround(x) + Math.fround(y))) return;
  const at = keypoint * shape.dimensions * shape.frames + frame;
  animal.coordinates[at] = x;
  animal.coordinates[at + shape.frames] = y;
  if (animal.confidence) animal.confidence[keypoint * shape.frames + frame] = Number.isNaN(confidence) ? 1 : confidence;
  animal.present[frame] = 1;
}

/** Copies one point from rows whose keys are frame numbers. */
export function copyPoint(
  shape: PoseShape,
  animal: AnimalPose,
  keypoint: number,
  columns: PointColumns,
  { keys, values, width }: RowBlock,
): void {
  const depth = shape.dimensions === 3 ? column(shape, animal, keypoint, 2) : null;
  for (let row = 0, at = 0; row < keys.length; row++, at += width) {
    const x = values[at + columns.x];
    const y = values[at + columns.y];
    const confidence = columns.confidence < 0 ? NaN : values[at + columns.confidence];
    // Trackers write a point that they did not find as (0, 0) or (-1, -1), with no confidence in it.
    if (confidence <= 0 && x === y && (x === 0 || x === -1)) continue;
    if (depth) {
      const z = values[at + columns.z];
      if (!Number.isFinite(Math.fround(x) + Math.fround(y) + Math.fround(z))) continue;
      depth[keys[row]] = z;
    }
    setPoint(shape, animal, keypoint, keys[row], x, y, confidence);
  }
}

/** How many frames rows with these frame numbers cover, from 0. Notes the frames that have no row. */
export function countFrames(file: string, keyLists: readonly ArrayLike<number>[], notices: string[]): number {
  let [first, frames, rows] = [Infinity, 0, 0];
  for (const keys of keyLists) {
    for (let row = 0; row < keys.length; row++) {
      if (!Number.isInteger(keys[row]) || keys[row] < 0) {
        throw fileError(
          file,
          `a row is numbered ${keys[row]}, which is no frame number. Export it with one numbered row for each frame.`,
        );
      }
      first = Math.min(first, keys[row]);
      frames = Math.max(frames, keys[row] + 1);
    }
    rows += keys.length;
  }
  checkLimit(file, frames, limits.frames, 'frames');
  const seen = new Uint8Array(frames);
  for (const keys of keyLists) {
    for (let row = 0; row < keys.length; row++) {
      if (seen[keys[row]]++)
        throw fileError(file, `frame ${keys[row]} has two rows. Keep the poses of each video in a file of their own.`);
    }
  }
  if (rows > 0 && first > 0)
    notices.push(`The rows start at frame ${formatCount(first)}. Frames count from 0, so earlier ones have no pose.`);
  if (rows < frames - first)
    notices.push(`The file has no row for ${formatCount(frames - first - rows)} of its frames, so those have no pose.`);
  return frames;
}

/** What to add to a pose file whose rows start after frame 0. */
export function laterStart(keyLists: readonly ArrayLike<number>[]): { firstFrame?: number } {
  let first = Infinity;
  for (const keys of keyLists) for (let row = 0; row < keys.length; row++) first = Math.min(first, keys[row]);
  return first > 0 && first < Infinity ? { firstFrame: first } : {};
}

/** The median place of a point that was tracked in every frame but should not move. Null if it was never found. */
export function medianLandmark(shape: PoseShape, holder: AnimalPose, keypoint: number): Landmark | null {
  const point = Array.from({ length: shape.dimensions }, (_, axis) => {
    const found = column(shape, holder, keypoint, axis)
      .filter((value) => !Number.isNaN(value))
      .sort();
    return (found[(found.length - 1) >> 1] + found[found.length >> 1]) / 2;
  });
  return Number.isNaN(point[0]) ? null : { name: shape.keypoints[keypoint], points: [point], polygon: false };
}

const DOTTED_ROLES = new Map<string, keyof PointColumns>([
  ['x', 'x'],
  ['y', 'y'],
  ['score', 'confidence'],
  ['conf', 'confidence'],
  ['likelihood', 'confidence'],
]);

/** The points in a header of names such as "nose.x", "nose.y" and "nose.score". */
export function dottedPoints(file: string, header: readonly string[]): Map<string, PointColumns> {
  const points = new Map<string, PointColumns>();
  header.forEach((cell, index) => {
    const dot = cell.lastIndexOf('.');
    const role = DOTTED_ROLES.get(cell.slice(dot + 1).toLowerCase());
    if (dot < 1 || !role) return;
    const columns = points.get(cell.slice(0, dot)) ?? noColumns();
    if (columns[role] >= 0)
      throw fileError(file, `two columns are named "${cell}". Remove one, or export the file again.`);
    points.set(cell.slice(0, dot), { ...columns, [role]: index });
  });
  const lopsided = [...points].find(([, { x, y }]) => x < 0 !== y < 0);
  if (lopsided)
    throw fileError(file, `"${lopsided[0]}" lacks a column for one of its coordinates. Export the file again.`);
  return new Map([...points].filter(([, { x }]) => x >= 0));
}

/** The line on which the data starts, given how many rows come before it. */
export function firstRowAfter(file: string, table: Table, headerRows: number): number {
  const row = table.rows[headerRows];
  if (!row)
    throw fileError(file, 'it has the header of a pose table, but no frames. Copy it again, or run the tracker anew.');
  return row.line;
}

/** Edges stored as pairs of indexes. Any that point outside the skeleton are dropped. */
export function readEdges(dataset: Hdf5Dataset | null, keypoints: number): [number, number][] {
  if (dataset?.shape.length !== 2 || dataset.shape[1] !== 2) return [];
  checkLimit(dataset.fileName, dataset.shape[0], limits.names, 'edges');
  const ends = dataset.numbers();
  const edges = Array.from({ length: dataset.shape[0] }, (_, edge): [number, number] => [
    ends[2 * edge],
    ends[2 * edge + 1],
  ]);
  return edges.filter((edge) => edge.every((end) => Number.isInteger(end) && end >= 0 && end < keypoints));
}
