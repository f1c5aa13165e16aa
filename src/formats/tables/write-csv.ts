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
  const text = (cell: Cell) => (isMissing(cell) ? missing : typeof cell === 'string' ? textCell(cell) : String(cell));
  const lines = [...preamble, columns, ...rows].map((row) => row.map(text).join(separator));
  return new TextEncoder().encode(`${lines.join('\n')}\n`);
}
