import Papa from 'papaparse';
import type { ByteSource } from '../../core/bytes.ts';
import { limits } from '../limits.ts';
import { describeContent } from './content.ts';
import { decodeBytes, joinBytes } from './decode.ts';
import { textPieces } from './stream.ts';

export interface TableRow {
  /** Trimmed, and without empty cells at the end. */
  cells: string[];
  /** The line of the file on which the row starts, from 1. */
  line: number;
}

export interface Table {
  separator: string;
  /** Without blank rows. A title may come before the header: see `findHeader`. */
  rows: TableRow[];
}

const SEPARATORS = ['\t', ';', ',', '|'];
const HEAD_LINES = 40;
const SAMPLE_CHARACTERS = 2 ** 17;
const HEAD_BYTES = limits.tableRowBytes;

function splitRows(text: string, separator: string, preview = 0): TableRow[] {
  const rows: TableRow[] = [];
  let line = 1;
  const step = ({ data: raw }: { data: string[] }) => {
    const cells = raw.map((cell) => cell.trim());
    cells.length = cells.findLastIndex((cell) => cell !== '') + 1;
    if (cells.length > 0) rows.push({ cells, line });
    line += raw.reduce((lines, cell) => lines + (cell.includes('\n') ? cell.split('\n').length - 1 : 0), 1);
  };
  Papa.parse<string[]>(text, { delimiter: separator, newline: '\n', preview, step });
  return rows;
}

/** The separator that makes the most cuts. Commas between digits may be decimal, so they count for nothing. */
function detectSeparator(text: string): string {
  const declared = /^"?sep=(.)"?\n/i.exec(text)?.[1];
  if (declared && SEPARATORS.includes(declared)) return declared;
  const bare = text.replace(/"[^"\n]*"/g, 'quoted');
  const scores = SEPARATORS.map((separator) => {
    const rows = splitRows(separator === ',' ? bare.replace(/(?<=\d),(?=\d)/g, '.') : bare, separator, HEAD_LINES);
    const cuts = rows.map((row) => row.cells.length - 1).filter((count) => count > 0);
    // A title or a name may hold any character.
    return separator !== ',' && 3 * cuts.length < rows.length ? 0 : cuts.reduce((a, b) => a + b, 0);
  });
  const best = Math.max(...scores);
  return best === 0 ? ',' : SEPARATORS[scores.indexOf(best)];
}

/** Splits text into cells, whatever its separator and line ends. */
export function parseTable(text: string): Table {
  const lines = text.replace(/\r\n?/g, '\n');
  const separator = detectSeparator(lines.slice(0, SAMPLE_CHARACTERS));
  return { separator, rows: splitRows(lines, separator) };
}

/** The index of the first row whose lowercase cells pass `isHeader`, or -1. What comes before it is a title. */
export function findHeader(table: Table, isHeader: (cells: string[]) => boolean): number {
  return table.rows.slice(0, HEAD_LINES).findIndex((row) => isHeader(row.cells.map((cell) => cell.toLowerCase())));
}

/** The first rows of a file, however large it is; or, if it is not text, what it appears to be. */
export async function peekTable(source: ByteSource): Promise<Table | string> {
  const pieces: Uint8Array[] = [];
  let [length, lines, end, previous] = [0, 0, 0, 0x0a];
  let whole = true;
  for await (const piece of textPieces(source)) {
    const content = pieces.length === 0 && describeContent(piece);
    if (content) return content;
    pieces.push(piece);
    for (let i = 0; i < piece.length && lines < HEAD_LINES; previous = piece[i++]) {
      const endsLine = (piece[i] === 0x0a || piece[i] === 0x0d) && previous !== 0x0a && previous !== 0x0d;
      if (endsLine) [lines, end] = [lines + 1, length + i];
    }
    length += piece.length;
    whole = lines < HEAD_LINES && length < HEAD_BYTES;
    if (!whole) break;
  }
  if (length === 0) return 'empty';
  return parseTable(decodeBytes(joinBytes(pieces).subarray(0, whole ? length : end || SAMPLE_CHARACTERS)));
}

const MISSING = /^(|-?nan|na|n\/a|#n\/a|<na>|null|none|[-+]?inf(inity)?)$/i;
const NUMBER = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i;

/** A cell's number, with a decimal point or comma. NaN for a missing value, and null for anything else. */
export function parseNumber(cell: string): number | null {
  if (NUMBER.test(cell)) return Number(cell.replace(',', '.'));
  return MISSING.test(cell) ? NaN : null;
}
