import { parquetReadObjects } from 'hyparquet';
import type { ByteSource } from '../../core/bytes.ts';
import { listOf } from '../labels/collector.ts';
import { notLabels } from '../labels/not-labels.ts';
import { checkLimit, limits } from '../limits.ts';
import { asGuarded } from '../text/cells.ts';
import type { Table } from '../text/table.ts';
import { MABE_COLUMNS } from './annotations.ts';
import { checkPages } from './check-pages.ts';
import { withParquet } from './parquet.ts';

const cellText = (cell: unknown) =>
  ['string', 'number', 'bigint', 'boolean'].includes(typeof cell) ? asGuarded(String(cell).trim()) : '';

/** MABe's annotations as rows of text, with its column names first. */
export function readParquetTable(source: ByteSource): Promise<Table> {
  return withParquet(source, async (file, metadata) => {
    const all = metadata.schema.slice(1).map(({ name }) => name);
    if (!MABE_COLUMNS.every((name) => all.includes(name)))
      throw notLabels(source.name, `a Parquet table of ${listOf(all)}`);
    const names = [...MABE_COLUMNS, ...(all.includes('video_id') ? ['video_id'] : [])];
    const chunks = metadata.row_groups.flatMap(({ columns }) => columns.map((column) => column.meta_data));
    const total = (counts: (bigint | undefined)[]) =>
      counts.reduce((sum: number, count) => sum + Math.abs(Number(count ?? 0)), 0);
    checkLimit(source.name, total(metadata.row_groups.map((group) => group.num_rows)), limits.bouts, 'rows');
    checkLimit(source.name, total(chunks.map((chunk) => chunk?.num_values)), limits.tableCells, 'cells');
    checkLimit(
      source.name,
      total(chunks.map((chunk) => chunk?.total_uncompressed_size)),
      limits.textBytes,
      'bytes when unpacked',
    );
    const compressors = { ...(await import('hyparquet-compressors')).compressors, SNAPPY: undefined };
    for (const name of names) await checkPages(file, metadata, name, compressors);
    const objects = await parquetReadObjects({ file, metadata, compressors, columns: names });
    if (objects.length !== Number(metadata.num_rows)) throw new Error('The row counts differ.');
    const rows = objects.map((object, i) => ({ cells: names.map((name) => cellText(object[name])), line: i + 2 }));
    return { separator: '\t', rows: [{ cells: names, line: 1 }, ...rows] };
  });
}
