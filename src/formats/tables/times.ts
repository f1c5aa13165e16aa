import { fileError } from '../../core/errors.ts';
import { parseNumber } from '../text/table.ts';
import type { Columns } from './columns.ts';
import type { TimeUnit } from './mapping.ts';

const CLOCK = /^(?:(\d{1,4}):)?(\d{1,4}):([0-5]?\d(?:[.,]\d+)?)$/;
/** "1,234" and "1.234", which only the rest of their column can tell from a fraction. */
const THREE_DIGITS = /^[1-9]\d{0,2}([.,])\d{3}$/;
/** "1,234.5", "1 234" and "1.234.567", which are no fractions of that mark. */
const GROUPED = /^[1-9]\d{0,2}([.,' \u00a0\u202f’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;

export const isClock = (cell: string): boolean => CLOCK.test(cell);

export const isTime = (cell: string): boolean =>
  Number.isFinite(parseNumber(cell)) || CLOCK.test(cell) || GROUPED.test(cell);

/** Good enough to compare the cells of a column before its unit is known. */
export const roughTime = (cell: string): number =>
  cell.split(':').reduce((sum, part) => sum * 60 + (parseNumber(part) ?? NaN), 0);

/** The mark that separates thousands in cells such as "1,234"; '' for none, and null where it cannot be told. */
export function thousandsMark(cells: readonly string[], whole: boolean, separator: string): string | null {
  const mark = cells.find((cell) => THREE_DIGITS.test(cell))?.at(-4);
  if (!mark) return '';
  const others = cells.filter((cell) => isTime(cell) && !(THREE_DIGITS.test(cell) && cell.includes(mark)));
  if (others.some((cell) => GROUPED.exec(cell)?.[1] === mark)) return mark;
  if (others.some((cell) => cell.includes(mark))) return '';
  if (others.some((cell) => cell.includes(mark === ',' ? '.' : ','))) return mark === ',' || whole ? mark : null;
  if (others.some((cell) => /^\d{4}/.test(cell))) return '';
  if (whole) return others.length > 0 || cells.some((cell) => /[1-9]/.test(cell.slice(-3))) ? mark : '';
  return mark === ',' && separator === ',' && others.length > 0 ? null : '';
}

function plainNumber(cell: string, thousands: string): number {
  const mark = GROUPED.exec(cell)?.[1];
  const isGrouped = mark !== undefined && (mark === thousands || !THREE_DIGITS.test(cell));
  return parseNumber(isGrouped ? cell.replaceAll(mark, '') : cell) ?? NaN;
}

function clockSeconds(cell: string, unit: TimeUnit): number | undefined {
  const found = CLOCK.exec(cell);
  if (!found) return undefined;
  const [hours, minutes, seconds] = found.slice(1).map((part = '0') => Number(part.replace(',', '.')));
  const wasMinutes = unit === 'mm:ss' && found[1] !== undefined && seconds === 0;
  return wasMinutes ? hours * 60 + minutes : hours * 3600 + minutes * 60 + seconds;
}

/** Reads the cells of these columns as frames or, for any other unit, as seconds. NaN where it cannot. */
export function timeReader(table: Columns, columns: string[], unit: TimeUnit, file: string): (cell: string) => number {
  const cells = columns.filter(Boolean).flatMap((column) => table.cells(column));
  const thousands = thousandsMark(cells, unit === 'frames', table.separator);
  if (thousands === null) {
    const unclear = cells.findIndex((cell) => THREE_DIGITS.test(cell));
    throw fileError(
      file,
      `line ${table.rows[unclear % table.rows.length].line} has “${cells[unclear]}”, where the mark may be decimal or separate thousands. Save it without thousands separators, and with one decimal mark.`,
    );
  }
  return (cell) => {
    if (unit === 'frames') {
      const frame = plainNumber(cell, thousands);
      return Number.isInteger(frame) ? frame : NaN;
    }
    if (unit === 'milliseconds') return plainNumber(cell, thousands) / 1000;
    return clockSeconds(cell, unit) ?? plainNumber(cell, thousands) * (unit === 'minutes' ? 60 : 1);
  };
}
