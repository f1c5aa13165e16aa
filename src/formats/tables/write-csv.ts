import { type Cell, isMissing, type Table } from '../../core/table.ts';
import { textCell } from '../text/cells.ts';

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
  const lines = [...preamble, columns, ...rows].map((row) => row.map(text).join(separator));
  return new TextEncoder().encode(`${lines.join('\n')}\n`);
}
