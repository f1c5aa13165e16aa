import { fileError } from '../core/errors.ts';
import type { PoseShape } from '../core/pose/pose.ts';
import { formatCount } from '../core/words.ts';

const MB = 2 ** 20;
const GB = 2 ** 30;

/** Far above real use: they stop a damaged file from taking all memory. The docs' pages on formats list them. */
export const limits = {
  frames: 20_000_000,
  animals: 5_000,
  keypoints: 2_000,
  /** Coordinates in one pose: frames × animals × keypoints × axes. */
  poseValues: 1_000_000_000,
  /** A table that is read piece by piece, after decompression. */
  tableBytes: 32 * GB,
  tableRowBytes: 16 * MB,
  poseColumns: 200_000,
  /** Text that is read whole, such as JSON or YAML, after decompression. */
  textBytes: 256 * MB,
  /** A table that is read whole. Empty cells count, and a workbook's sheets count together. */
  tableRows: 5_000_000,
  tableCells: 50_000_000,
  tableColumns: 20_000,
  xmlBytes: 32 * MB,
  /** Bouts in one label file. */
  bouts: 2_000_000,
  behaviors: 2_000,
  /** One table with a row per frame that we write. */
  writtenCells: 500_000_000,
  /** A tracker's YAML settings. */
  configBytes: 16 * MB,
  /** How many times larger than a gzip file its contents may be, once past `gzipFreeBytes`. */
  gzipRatio: 500,
  gzipFreeBytes: 8 * MB,
  /** One read from an HDF5 dataset. */
  arrayBytes: 1 * GB,
  /** Names in one list. */
  names: 1_000_000,
  nesting: 64,
} as const;

export function checkLimit(file: string, count: number, limit: number, things: string): void {
  if (count <= limit) return;
  throw fileError(
    file,
    `it has ${formatCount(count)} ${things}, and the limit is ${formatCount(limit)}. ` +
      'If that is right, split it into smaller files; otherwise it is damaged, so export it again.',
  );
}

/** Call before allocating a pose. */
export function checkPoseSize(file: string, shape: PoseShape, animals: number): void {
  checkLimit(file, shape.frames, limits.frames, 'frames');
  checkLimit(file, animals, limits.animals, 'animals');
  checkLimit(file, shape.keypoints.length, limits.keypoints, 'keypoints');
  const values = shape.frames * animals * shape.keypoints.length * shape.dimensions;
  checkLimit(file, values, limits.poseValues, 'coordinates');
  if (shape.frames === 0) throw fileError(file, 'it has no frames. Run the tracker on the video again.');
  if (shape.keypoints.length === 0) throw fileError(file, 'it has no keypoints. Export it from the tracker again.');
}
