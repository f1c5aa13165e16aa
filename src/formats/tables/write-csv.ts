import { joinBytes } from '../../core/bytes.ts';
import { type Cell, isMissing, type Table } from '../../core/table.ts';
import { textCell } from '../text/cells.ts';

/** Millions of rows would not fit in one string. */
const ROWS_AT_ONCE = 2000;

export interface CsvOptions {
  separator?: ',' | '\t';
  /** What stands for a missing value. */
  missing?: string;
  /** Rows above the column names. */
  preamble?: Table['rows'];
}

/** UTF-8. Text that a spreadsheet would run as a formula is guarded; `unguardCell` undoes that. */
export function encodeCsv({ columns, rows }: Omit<Table, 'name'>, options: CsvOptions = {}): Uint8Array {
  const { separator = ',', missing = '', preamble = [] } = options;
  // A long table names the same few recordings and behaviors over and over.
  const guarded = new Map<string, string>();
  const guard = (cell: string) => guarded.get(cell) ?? guarded.set(cell, textCell(cell)).get(cell);
  const text = (cell: Cell) => (isMissing(cell) ? missing : typeof cell === 'string' ? guard(cell) : String(cell));
  const encode = (lines: Table['rows']) =>
    new TextEncoder().encode(`${lines.map((row) => row.map(text).join(separator)).join('\n')}\n`);
  const pieces = [encode([...preamble, columns])];
  for (let at = 0; at < rows.length; at += ROWS_AT_ONCE) pieces.push(encode(rows.slice(at, at + ROWS_AT_ONCE)));
  return joinBytes(pieces);
}
