import { type AsyncBuffer, type FileMetaData, parquetRead } from 'hyparquet';
import type { ByteSource } from '../../core/bytes.ts';
import { byName } from '../../core/collections.ts';
import { fileError } from '../../core/errors.ts';
import type { PoseShape } from '../../core/pose/pose.ts';
import { checkLimit, checkPoseSize, limits } from '../limits.ts';
import type { PoseFile } from '../pose-file.ts';
import { newAnimal, setPoint } from '../pose-table.ts';
import { checkPages } from './check-pages.ts';
import { withParquet } from './parquet.ts';

/** From this length on, a file with hardly any rows is not given the memory that it asks for. */
const SPARSE_FRAMES = 100_000;
const COLUMNS = ['video_frame', 'mouse_id', 'bodypart', 'x', 'y'];

export function parquetColumns(source: ByteSource): Promise<string[]> {
  return withParquet(source, (_, metadata) => metadata.schema.slice(1).map(({ name }) => name));
}

export const isMabeTracking = (columns: readonly string[]): boolean => COLUMNS.every((name) => columns.includes(name));

/** Each column as numbers. Animals and body parts are indexes into `names`, which are in order of first appearance. */
async function readColumns(source: ByteSource, file: AsyncBuffer, metadata: FileMetaData, wanted = COLUMNS) {
  const rows = Number(metadata.num_rows);
  checkLimit(source.name, rows, limits.poseValues / 4, 'rows');
  const unpacked = metadata.row_groups.reduce((total, group) => total + Number(group.total_byte_size), 0);
  checkLimit(source.name, unpacked, limits.tableBytes, 'bytes when unpacked');
  if (metadata.row_groups.reduce((total, group) => total + Number(group.num_rows), 0) !== rows)
    throw new Error('The row counts differ.');
  // hyparquet's own Snappy checks its bounds, which the faster one does not.
  const compressors = { ...(await import('hyparquet-compressors')).compressors, SNAPPY: undefined };
  const columns: { values: Float32Array | Float64Array; names: string[] }[] = [];
  for (const name of wanted) {
    await checkPages(file, metadata, name, compressors);
    const chunks: { rowStart: number; columnData: ArrayLike<unknown> }[] = [];
    await parquetRead({ file, metadata, compressors, columns: [name], onChunk: (chunk) => chunks.push(chunk) });
    if (chunks.reduce((total, chunk) => total + chunk.columnData.length, 0) !== rows)
      throw new Error('A column is short.');
    const values = name === 'video_frame' ? new Float64Array(rows) : new Float32Array(rows);
    const indexes = new Map<unknown, number>();
    const isName = name === 'mouse_id' || name === 'bodypart';
    for (const { rowStart, columnData } of chunks.sort((a, b) => a.rowStart - b.rowStart)) {
      for (let row = 0; row < columnData.length; row++) {
        const cell = columnData[row] ?? NaN;
        if (isName && !indexes.has(cell)) indexes.set(cell, indexes.size);
        values[rowStart + row] = isName ? indexes.get(cell)! : Number(cell);
      }
      checkLimit(source.name, indexes.size, limits.names, 'different names');
    }
    columns.push({ values, names: [...indexes.keys()].map(String) });
  }
  return columns;
}

const mouseName = (id: string) => (/^\d+$/.test(id) ? `mouse${id}` : id);

/** The length, and the animals' names in their order, without reading the points. */
export async function readMabeOutline(source: ByteSource): Promise<{ frames: number; animals: string[] }> {
  const [frames, mice] = await withParquet(source, (file, metadata) =>
    readColumns(source, file, metadata, COLUMNS.slice(0, 2)),
  );
  return { frames: lengthOf(source, frames.values), animals: mice.names.map(mouseName).sort(byName) };
}

function lengthOf(source: ByteSource, frames: Iterable<number>): number {
  let length = 0;
  for (const frame of frames) {
    if (!Number.isInteger(frame) || frame < 0)
      throw fileError(
        source.name,
        `a row has the video_frame ${frame}, which is no frame number. Export the file again.`,
      );
    length = Math.max(length, frame + 1);
  }
  return length;
}

/** A row for each point that was found. Animals are in order of their number, and named as MABe's labels name them. */
export async function readMabeTracking(source: ByteSource): Promise<Omit<PoseFile, 'format'>> {
  const [{ values: frames }, mice, parts, x, y] = await withParquet(source, (file, metadata) =>
    readColumns(source, file, metadata),
  );
  const length = lengthOf(source, frames);
  const shape: PoseShape = { frames: length, dimensions: 2, keypoints: parts.names };
  checkPoseSize(source.name, shape, mice.names.length);
  if (length > SPARSE_FRAMES && length > 1000 * frames.length) {
    throw fileError(
      source.name,
      `a row has the video_frame ${length - 1}, far beyond the rest, so the file is damaged. Copy it again.`,
    );
  }
  const animals = mice.names.map((id) => newAnimal(shape, mouseName(id), false));
  for (let row = 0; row < frames.length; row++)
    setPoint(shape, animals[mice.values[row]], parts.values[row], frames[row], x.values[row], y.values[row], NaN);
  animals.sort((a, b) => byName(a.name, b.name));
  return { pose: { ...shape, edges: [], animals, landmarks: [] }, notices: [] };
}
