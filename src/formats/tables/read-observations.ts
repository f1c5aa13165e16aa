import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { suggestName } from '../../core/expressions/nearest-name.ts';
import { listed } from '../../core/stats/groups.ts';
import { unguardCell } from '../text/cells.ts';
import { readSheets, type Sheet } from '../text/sheets.ts';
import { findHeader, parseNumber, type TableRow } from '../text/table.ts';

export interface ValueRow {
  line: number;
  value: number;
  /** The cells of the other columns that were asked for, under the names they were asked by. */
  tags: Record<string, string>;
}

const plain = (name: string) =>
  unguardCell(name)
    .normalize()
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .trim();

/** A comma here is a decimal one in some countries and marks thousands in others. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2},\d{3}$/;

function findColumns(sheets: readonly Sheet[], names: readonly string[], file: string) {
  const found = sheets.flatMap((sheet) => {
    const at = findHeader(sheet, (cells) => names.every((name) => cells.map(plain).includes(plain(name))));
    return at < 0 ? [] : [{ sheet, at }];
  });
  if (found.length > 1) {
    const all = listed(found.map(({ sheet }) => `“${sheet.name}”`));
    throw fileError(file, `the sheets ${all} all have these columns. Choose one with --sheet.`);
  }
  if (found.length === 1) return found[0];
  const lacking = ({ cells }: TableRow) => names.filter((name) => !cells.map(plain).includes(plain(name)));
  const heads = sheets.flatMap(({ rows }) => rows.slice(0, 10));
  const [head] = heads.sort((a, b) => lacking(a).length - lacking(b).length || b.cells.length - a.cells.length);
  const [name] = lacking(head);
  throw fileError(
    file,
    `it has no column “${name}”.${suggestName(name, head.cells)} Its columns: ${listed(head.cells)}.`,
  );
}

function placeOf(header: readonly string[], name: string, file: string): number {
  const alike = [...header.keys()].filter((i) => plain(header[i]) === plain(name));
  const places = alike.length > 1 ? alike.filter((i) => header[i] === name) : alike;
  if (places.length !== 1) throw fileError(file, `${alike.length} columns are called “${name}”. Rename all but one.`);
  return places[0];
}

function readNumbers(rows: readonly TableRow[], place: number, { separator }: Sheet, column: string, file: string) {
  const cells = rows.map(({ cells: all }) => (all.at(place) ?? '').replace(/^'/, '').replace('−', '-'));
  const hasDecimalComma = cells.some(
    (cell) => cell.includes(',') && !AMBIGUOUS.test(cell) && parseNumber(cell) !== null,
  );
  const isCommaDecimal = hasDecimalComma || (separator === ';' && cells.every((cell) => /,|^\D*$/.test(cell)));
  return cells.map((cell, i) => {
    const value = parseNumber(cell);
    const refuse = (problem: string) => fileError(file, `line ${rows[i].line}: “${cell}” in “${column}” ${problem}`);
    if (value === null)
      throw refuse('is not a number. Write a plain number, or leave the cell empty if it is missing.');
    if (hasDecimalComma ? /^[-+]?[1-9]\d{0,2}\.\d{3}$/.test(cell) : AMBIGUOUS.test(cell) && !isCommaDecimal) {
      throw refuse('may have a decimal mark or a thousands separator. Save it with decimal points and no separators.');
    }
    return value;
  });
}

/** One column of numbers from any table, with some columns of text. A name matches whatever its case. */
export async function readValueRows(
  source: ByteSource,
  { value, tags, sheet: wanted }: { value: string; tags: readonly string[]; sheet?: string },
): Promise<{ rows: ValueRow[]; columns: string[] }> {
  const file = source.name;
  const all = await readSheets(source);
  const sheets = all.filter(({ name }) => wanted === undefined || plain(name ?? wanted) === plain(wanted));
  if (wanted !== undefined && sheets.length === 0) {
    throw fileError(file, `it has no sheet “${wanted}”. Its sheets: ${listed(all.map(({ name }) => name ?? ''))}.`);
  }
  const { sheet, at } = findColumns(sheets, [value, ...tags], file);
  const columns = sheet.rows[at].cells.map(unguardCell);
  const [valuePlace, ...places] = [value, ...tags].map((name) => placeOf(columns, name, file));
  // Tables that were pasted together repeat their header.
  const body = sheet.rows
    .slice(at + 1)
    .filter(
      ({ cells }) =>
        cells[valuePlace] !== sheet.rows[at].cells[valuePlace] || cells.join() !== sheet.rows[at].cells.join(),
    )
    .filter(({ cells }) => !(cells.length === 1 && cells[0].startsWith('#')));
  if (body.length === 0) throw fileError(file, 'it has no rows below its column names.');
  const long = sheet.separator === ',' ? body.find(({ cells }) => cells.length > columns.length) : undefined;
  if (long && sheet.name === undefined) {
    throw fileError(
      file,
      `line ${long.line} has more cells than there are columns. Quote any cell that holds a comma.`,
    );
  }
  const values = readNumbers(body, valuePlace, sheet, value, file);
  const rows = body.map(({ cells, line }, i) => {
    const texts = tags.map((tag, j) => [tag, unguardCell(cells.at(places[j]) ?? '').normalize()] as const);
    return { line, value: values[i], tags: Object.fromEntries(texts) };
  });
  return { rows, columns };
}
