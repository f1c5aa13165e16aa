import writeExcelFile from 'write-excel-file/universal';
import { InputError } from '../../core/errors.ts';
import { type Cell, isMissing, type Table } from '../../core/table.ts';
import { formatCount } from '../../core/words.ts';

// Excel's own limits.
const MAX_ROWS = 1_048_575;
const MAX_SHEET_NAME = 31;

function sheetName(name: string, taken: Set<string>): string {
  const plain = name.replace(/[\p{Cc}[\]:*?/\\']/gu, '_') || 'Table';
  for (let copy = 1; ; copy++) {
    const suffix = copy === 1 ? '' : ` ${copy}`;
    const candidate = plain.slice(0, MAX_SHEET_NAME - suffix.length) + suffix;
    if (taken.has(candidate.toLowerCase())) continue;
    taken.add(candidate.toLowerCase());
    return candidate;
  }
}

/**
 * The library looks strings up in a plain object, so "constructor" or "__proto__" would corrupt the workbook.
 * Such a name gets its first character as xlsx's own escape, which spreadsheets show as that character.
 */
function safeText(text: string): string {
  if (!(text in Object.prototype)) return text;
  return `_x${text.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_${text.slice(1)}`;
}

function sheetCell(cell: Cell) {
  if (isMissing(cell)) return null;
  // The type is stated, so that text is never taken for a formula.
  return typeof cell === 'string' || cell === Infinity || cell === -Infinity
    ? { type: String, value: safeText(String(cell)) }
    : cell;
}

/** A workbook with a sheet per table. */
export async function encodeXlsx(tables: readonly Table[]): Promise<Uint8Array> {
  const taken = new Set<string>();
  const sheets = tables.map(({ name, columns, rows }) => {
    if (rows.length > MAX_ROWS) {
      throw new InputError(
        `“${name}” has ${formatCount(rows.length)} rows, and a sheet holds ${formatCount(MAX_ROWS)}. Save it as CSV.`,
      );
    }
    const header = columns.map((name) => ({ type: String, value: safeText(name), fontWeight: 'bold' as const }));
    return {
      sheet: sheetName(name, taken),
      data: [header, ...rows.map((row) => row.map(sheetCell))],
      columns: columns.map(({ length }) => ({ width: Math.max(12, length + 2) })),
      stickyRowsCount: 1,
    };
  });
  return new Uint8Array(await (await writeExcelFile(sheets).toBlob()).arrayBuffer());
}
