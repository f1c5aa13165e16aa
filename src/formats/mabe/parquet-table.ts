import { parquetReadObjects } from 'hyparquet';
import type { ByteSource } from '../../core/bytes.ts';
import { checkLimit, limits } from '../limits.ts';
import { asGuarded } from '../text/cells.ts';
import type { Table } from '../text/table.ts';
import { withParquet } from './tracking.ts';

const MAX_COLUMNS = 50;

const cellText = (cell: unknown) =>
  ['string', 'number', 'bigint', 'boolean'].includes(typeof cell) ? asGuarded(String(cell).trim()) : '';

/** A small Parquet file as rows of text, with its column names first. */
export function readParquetTable(source: ByteSource): Promise<Table> {
  return withParquet(source, async (file, metadata) => {
    const names = metadata.schema.slice(1).map(({ name }) => name);
    const chunks = metadata.row_groups.flatMap(({ columns }) => columns.map((column) => column.meta_data));
    const total = (counts: (bigint | undefined)[]) =>
      counts.reduce((sum: number, count) => sum + Math.abs(Number(count ?? 0)), 0);
    checkLimit(source.name, names.length, MAX_COLUMNS, 'columns');
    checkLimit(source.name, total(metadata.row_groups.map((group) => group.num_rows)), limits.bouts, 'rows');
    checkLimit(source.name, total(chunks.map((chunk) => chunk?.num_values)), limits.tableCells, 'cells');
    checkLimit(
      source.name,
      total(chunks.map((chunk) => chunk?.total_uncompressed_size)),
      limits.textBytes,
      'bytes when unpacked',
    );
    const { compressors } = await import('hyparquet-compressors');
    const objects = await parquetReadObjects({ file, metadata, compressors });
    if (objects.length !== Number(metadata.num_rows)) throw new Error('The row counts differ.');
    const rows = objects.map((object, i) => ({ cells: names.map((name) => cellText(object[name])), line: i + 2 }));
    return { separator: '\t', rows: [{ cells: names, line: 1 }, ...rows] };
  });
}
