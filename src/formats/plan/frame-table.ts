import { parquetWriteBuffer } from 'hyparquet-writer';
import type { Series } from '../../core/arena/series.ts';
import { joinBytes } from '../../core/bytes.ts';
import type { Cell } from '../../core/table.ts';
import { encodeCsv } from '../tables/write-csv.ts';

/** Series of one length, whose first values are of frame `start`. */
export interface FrameTable {
  start: number;
  frames: number;
  columns: readonly (Series & { name: string })[];
}

const ROWS_AT_ONCE = 5000;
const PARQUET_TYPES = { number: 'DOUBLE', boolean: 'BOOLEAN', state: 'STRING' } as const;

function cellOf(series: Series, i: number): Cell {
  const value = series.values[i];
  if (series.kind === 'number') return Number.isNaN(value) ? null : value;
  return value < 0 ? null : series.kind === 'state' ? series.labels[value] : value === 1;
}

/** True and false are 1 and 0, and what is missing is empty. */
export function frameCsv({ start, frames, columns }: FrameTable): Uint8Array {
  const names = ['frame', ...columns.map(({ name }) => name)];
  const header = encodeCsv({ columns: names, rows: [] });
  const pieces = [header];
  const plain = (cell: Cell) => (typeof cell === 'boolean' ? +cell : cell);
  for (let from = 0; from < frames; from += ROWS_AT_ONCE) {
    const rows = Array.from({ length: Math.min(ROWS_AT_ONCE, frames - from) }, (_, i) => [
      start + from + i,
      ...columns.map((own) => plain(cellOf(own, from + i))),
    ]);
    pieces.push(encodeCsv({ columns: names, rows }).subarray(header.length));
  }
  return joinBytes(pieces);
}

export function frameParquet({ start, frames, columns }: FrameTable): Uint8Array {
  const columnData = [
    { name: 'frame', type: 'INT32' as const, data: Int32Array.from({ length: frames }, (_, i) => start + i) },
    ...columns.map((own) => ({
      name: own.name === 'frame' ? 'frame_2' : own.name,
      type: PARQUET_TYPES[own.kind],
      data: Array.from({ length: frames }, (_, i) => cellOf(own, i)),
    })),
  ];
  return new Uint8Array(parquetWriteBuffer({ columnData }));
}
