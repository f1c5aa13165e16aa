import { fileError } from '../../core/errors.ts';
import { type Collector, listOf } from '../labels/collector.ts';
import { type Columns, stateOf } from '../tables/columns.ts';
import { readMapped, type TableKind, tableUnder } from '../tables/read-table.ts';
import type { Table } from '../text/table.ts';

/** For tools that fill every cell. */
export function checkLastRow({ rows, header }: Columns, file: string): void {
  const last = rows.at(-1);
  if (!last || last.cells.length >= header.length || !/^\d/.test(last.cells[0])) return;
  throw fileError(
    file,
    `line ${last.line} has ${last.cells.length} of ${header.length} cells: the file is cut short. Copy it again, or export it anew.`,
  );
}

/** `,background,<behavior>…`, then a row per frame with 1, 0, or -1 for not yet labeled. */
export function readDeepEthogram(sheet: Table, collector: Collector): TableKind | undefined {
  const isIndex = (cell: string) => /^(|unnamed: 0|index|frame)$/.test(cell);
  const table = tableUnder(sheet, (cells) => cells.length > 2 && cells[Number(isIndex(cells[0]))] === 'background');
  if (!table) return undefined;
  checkLastRow(table, collector.file);
  const hasIndex = isIndex(table.header[0].toLowerCase());
  const columns = table.names.slice(hasIndex ? 2 : 1, table.header.length);
  const remarks = columns.filter(
    (name) => table.rows.length > 0 && table.cells(name).every((cell) => cell === '' || stateOf(cell) === undefined),
  );
  if (remarks.length > 0)
    collector.notices.add(`These columns hold no 0 or 1, and are passed over: ${listOf(remarks)}.`);
  const marks = columns.filter((name) => !remarks.includes(name));
  readMapped(table, { layout: 'frames', start: hasIndex ? table.names[0] : '', marks }, collector);
  return { format: 'deepethogram-csv', absence: 'zeros' };
}
