import { unzipSync, zipSync } from 'fflate';
import readExcelFile from 'read-excel-file/universal';
import { fileError, isInputError } from '../../core/errors.ts';
import { checkLimit, limits } from '../limits.ts';
import { asGuarded } from './cells.ts';
import type { Sheet } from './sheets.ts';

const isXml = (name: string) => /\.(xml|rels)$/i.test(name);

function unpack(bytes: Uint8Array, file: string): Record<string, Uint8Array> {
  let size = 0;
  const names: string[] = [];
  unzipSync(bytes, {
    filter({ name, originalSize }) {
      checkLimit(file, names.push(name), limits.tableColumns, 'parts');
      if (isXml(name)) size += originalSize;
      return false;
    },
  });
  if (!names.includes('xl/workbook.xml')) {
    const content = names.includes('content.xml') ? 'an OpenDocument file' : 'a zip archive, and no Excel workbook';
    throw fileError(file, `it is ${content}. Save the table as xlsx or CSV.`);
  }
  const allowed = Math.min(limits.textBytes, Math.max(limits.gzipFreeBytes, bytes.length * limits.gzipRatio));
  checkLimit(file, size, allowed, 'bytes when unpacked');
  // No part grows past the size that it declares.
  return unzipSync(bytes, { filter: ({ name }) => isXml(name) });
}

/** The library fills a grid up to the farthest cell, so one stray cell could take all memory. */
function gridCells(part: Uint8Array, file: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, row] of new TextDecoder().decode(part).matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)["']/g)) {
    let column = 0;
    for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  checkLimit(file, rows, limits.tableRows, 'rows');
  return rows * columns;
}

const HOUR = 3_600_000;
/** Excel keeps a length of time as a date just after its day 0, of which it has two. */
const DAY_ZERO = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)];
const LONGEST_TIME = 1000 * HOUR;

function cellText(cell: unknown): string {
  if (typeof cell === 'string') return asGuarded(cell.trim());
  if (typeof cell === 'number' || typeof cell === 'boolean') return String(cell);
  if (!(cell instanceof Date) || Number.isNaN(cell.getTime())) return '';
  // The library rounds down, so a whole second can arrive a millisecond short.
  const time = cell.getTime() + Number(cell.getUTCMilliseconds() === 999);
  const text = new Date(time).toISOString().replace(/(\.000)?Z$/, '');
  const elapsed = DAY_ZERO.map((zero) => time - zero).find((since) => since >= 0 && since < LONGEST_TIME);
  if (elapsed === undefined) return text.replace('T00:00:00', '').replace('T', ' ');
  return `${Math.floor(elapsed / HOUR)}${text.slice(13)}`;
}

/** The sheets of an xlsx file that hold anything. Times become `h:mm:ss`, and dates `yyyy-mm-dd`. */
export async function readWorkbook(bytes: Uint8Array, file: string): Promise<Sheet[]> {
  try {
    const parts = unpack(bytes, file);
    const cells = Object.values(parts).reduce((total, part) => total + gridCells(part, file), 0);
    checkLimit(file, cells, limits.tableCells, 'cells');
    const sheets = (await readExcelFile(zipSync(parts, { level: 0 }).buffer)).map(({ sheet, data }) => {
      const rows = data.map((row, i) => {
        const texts = row.map(cellText);
        return { cells: texts.slice(0, texts.findLastIndex(Boolean) + 1), line: i + 1 };
      });
      return { name: sheet, separator: '\t', rows: rows.filter((row) => row.cells.length > 0) };
    });
    const filled = sheets.filter(({ rows }) => rows.length > 0);
    if (filled.length === 0) throw fileError(file, 'this workbook is empty. Choose another file.');
    return filled;
  } catch (error) {
    if (isInputError(error)) throw error;
    throw fileError(file, 'this Excel workbook or zip archive is cut short or damaged. Copy or save it again.', error);
  }
}
