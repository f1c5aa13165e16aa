import { parquetWriteBuffer } from 'hyparquet-writer';

const COLUMNS = [
  ['video_frame', 'INT64'],
  ['mouse_id', 'INT32'],
  ['bodypart', 'STRING'],
  ['x', 'FLOAT'],
  ['y', 'FLOAT'],
];

/** Rows are [frame, mouse, body part, x, y]. */
export function writeTracking(rows, options = {}) {
  const columnData = COLUMNS.map(([name, type], i) => ({
    name,
    type,
    data: rows.map((row) => (type === 'INT64' ? BigInt(row[i]) : row[i])),
  }));
  return new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 2, ...options }));
}
