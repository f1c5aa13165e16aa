import type { ByteSource } from '../../core/bytes.ts';
import { readSheets } from '../text/sheets.ts';
import type { ColumnMapping } from './mapping.ts';
import { guessTable } from './read-table.ts';

/** What a column picker shows. Plain data. */
export interface TablePreview {
  /** The names of a workbook's sheets; none for text. */
  sheets: string[];
  columns: string[];
  /** The first rows below the header. */
  rows: string[][];
  mapping: ColumnMapping;
  /** What was guessed and may be wrong, in whole sentences. */
  doubts: string[];
}

const PREVIEW_ROWS = 20;

/** Any table's columns, with a guess for all that `mapping` leaves out. It works where `readLabelFile` gives up. */
export async function previewTable(
  source: ByteSource,
  options: { mapping?: Partial<ColumnMapping>; sheet?: string } = {},
): Promise<TablePreview> {
  const sheets = await readSheets(source);
  const sheet = sheets.find(({ name }) => name === options.sheet) ?? sheets[0];
  const { table, mapping, doubts, problem } = guessTable(sheet, options.mapping);
  return {
    sheets: sheets.flatMap(({ name }) => name ?? []),
    columns: table.names,
    rows: table.rows.slice(0, PREVIEW_ROWS).map((row) => table.names.map((name) => table.text(name)(row))),
    mapping,
    doubts: problem ? [problem[0].toUpperCase() + problem.slice(1), ...doubts] : doubts,
  };
}
