import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { checkLimit, limits } from '../limits.ts';
import { isZip } from './content.ts';
import { decodeText } from './decode.ts';
import { parseTable, type Table } from './table.ts';

export interface Sheet extends Table {
  /** Left out for a text file. */
  name?: string;
}

export async function readWhole(source: ByteSource): Promise<Uint8Array> {
  checkLimit(source.name, source.size, limits.textBytes, 'bytes');
  return source.read(0, source.size);
}

/** How often a character occurs, counting no further than just past `limit`. */
function countUpTo(text: string, character: string, limit: number): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0 && count <= limit; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** Refuses text with too many lines or cells before any of them is made. */
export function checkTextSize(text: string, file: string): void {
  const checks: [string, number, string][] = [
    ['\n\r', limits.tableRows, 'rows or more'],
    [',;\t|', limits.tableCells, 'cells or more'],
  ];
  for (const [characters, limit, things] of checks) {
    if (text.length <= limit) continue;
    for (const character of characters) checkLimit(file, countUpTo(text, character, limit), limit, things);
  }
}

export function parseSheet(text: string, file: string): Sheet {
  checkTextSize(text, file);
  const table = parseTable(text, { columns: limits.tableColumns, file });
  if (table.rows.length === 0) throw fileError(file, 'the file is empty. Save or copy it again.');
  for (const { cells } of table.rows) checkLimit(file, cells.length, limits.tableColumns, 'columns');
  return table;
}

/**
 * The rows of a CSV, TSV or xlsx file, however it was saved: at least one sheet, and none that is empty.
 * Cells are text. Use `findHeader`, `parseNumber` and `unguardCell` on them.
 */
export async function readSheets(source: ByteSource): Promise<Sheet[]> {
  const bytes = await readWhole(source);
  if (isZip(bytes)) return (await import('./workbook.ts')).readWorkbook(bytes, source.name);
  return [parseSheet(decodeText(bytes, source.name), source.name)];
}
