import Papa from 'papaparse';
import { type ByteSource, joinBytes } from '../../core/bytes.ts';
import { checkLimit, limits } from '../limits.ts';
import { describeContent } from './content.ts';
import { decodeBytes } from './decode.ts';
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
/** A file of blank lines is not searched to its end for those. */
const HEAD_BREAKS = 100_000;
const SAMPLE_CHARACTERS = 2 ** 17;
const HEAD_BYTES = limits.tableRowBytes;

/** A table that was copied from Markdown may bring its code fence along. */
const isFence = (cells: readonly string[]) => cells.length === 1 && /^```\w*$/.test(cells[0]);

function splitRows(text: string, separator: string, preview = 0): TableRow[] {
  const rows: TableRow[] = [];
  let line = 1;
  const step = ({ data: raw }: { data: string[] }) => {
    const cells = raw.map((cell) => cell.trim());
    cells.length = cells.findLastIndex((cell) => cell !== '') + 1;
    if (cells.length > 0 && !isFence(cells)) rows.push({ cells, line });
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

/** The most cells in any line that has over `limit` characters, counted without making them. */
function widestLongLine(text: string, separator: string, limit: number): number {
  const [cut, quote] = [separator.charCodeAt(0), '"'.charCodeAt(0)];
  let widest = 0;
  for (let start = 0, end: number; start < text.length; start = end + 1) {
    end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    if (end - start < limit) continue;
    let [cells, quoted] = [1, false];
    for (let at = start; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code === quote) quoted = !quoted;
      else if (code === cut && !quoted) cells++;
    }
    widest = Math.max(widest, cells);
  }
  return widest;
}

/** Splits text into cells, whatever its separator and line ends. With `most`, a wider table is refused first. */
export function parseTable(text: string, most?: { columns: number; file: string }): Table {
  const lines = text.replace(/\r\n?/g, '\n');
  const separator = detectSeparator(lines.slice(0, SAMPLE_CHARACTERS));
  if (most) checkLimit(most.file, widestLongLine(lines, separator, most.columns), most.columns, 'columns');
  return { separator, rows: splitRows(lines, separator) };
}

/** The index of the first row whose lowercase cells pass `isHeader`, or -1. What comes before it is a title. */
export function findHeader(table: Table, isHeader: (cells: string[]) => boolean): number {
  return table.rows.slice(0, HEAD_LINES).findIndex((row) => isHeader(row.cells.map((cell) => cell.toLowerCase())));
}

/** The first rows of a file, however large it is; or, if it is not text, what it appears to be. */
export async function peekTable(source: ByteSource, columns: number = limits.poseColumns): Promise<Table | string> {
  const pieces: Uint8Array[] = [];
  let [length, lines, breaks, end, previous] = [0, 0, 0, 0, 0x0a];
  const wantsMore = () => lines < HEAD_LINES && breaks < HEAD_BREAKS;
  let whole = true;
  for await (const piece of textPieces(source)) {
    const content = pieces.length === 0 && describeContent(piece);
    if (content) return content;
    pieces.push(piece);
    for (let i = 0; i < piece.length && wantsMore(); previous = piece[i++]) {
      if (piece[i] !== 0x0a && piece[i] !== 0x0d) continue;
      breaks++;
      if (previous !== 0x0a && previous !== 0x0d) [lines, end] = [lines + 1, length + i];
    }
    length += piece.length;
    whole = wantsMore() && length < HEAD_BYTES;
    if (!whole) break;
  }
  if (length === 0) return 'empty';
  const text = decodeBytes(joinBytes(pieces).subarray(0, whole ? length : end || SAMPLE_CHARACTERS));
  // JSON and XML may be one long line, whose commas part no columns.
  if (/^\s*(\{\s*"|\[\s*[[{]|<\?xml)/.test(text.slice(0, 100))) return parseTable(text.slice(0, SAMPLE_CHARACTERS));
  return parseTable(text, { columns, file: source.name });
}

const MISSING = /^(|-?nan|na|n\/a|#n\/a|<na>|null|none|[-+]?inf(inity)?)$/i;
const NUMBER = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i;

/** A cell's number, with a decimal point or comma. NaN for a missing value, and null for anything else. */
export function parseNumber(cell: string): number | null {
  if (NUMBER.test(cell)) return Number(cell.replace(',', '.'));
  return MISSING.test(cell) ? NaN : null;
}
