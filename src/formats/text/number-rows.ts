import type { ByteSource } from '../../core/bytes.ts';
import { fileError, type InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/words.ts';
import { checkLimit, limits } from '../limits.ts';
import { decodeBytes } from './decode.ts';
import { textPieces } from './stream.ts';
import { parseNumber } from './table.ts';

export interface RowLayout {
  separator: string;
  /** The line on which the numbers start, from 1. */
  firstLine: number;
  /** One for each column. The `key`, such as a frame number, is kept exactly; a `name` becomes an index into `names`. */
  columns: readonly ('key' | 'number' | 'name' | 'ignored')[];
  /** Whether a row may stop after this many cells. Spreadsheets can leave out empty cells at the end. */
  mayEndAfter?: (cells: number) => boolean;
}

export interface RowBlock {
  keys: ArrayLike<number>;
  /** Laid out [row][column], with as many rows as `keys`. NaN where a cell is empty. */
  values: ArrayLike<number>;
  width: number;
}

const [LF, CR, QUOTE, COMMA, MINUS, POINT, ZERO] = [...'\n\r",-.0'].map((character) => character.charCodeAt(0));
const BLOCK_VALUES = 2 ** 16;
const POWERS_OF_TEN = Float64Array.from({ length: 32 }, (_, power) => Number(`1e${power}`));

/** Reads numbers straight from the bytes: making a string of each cell, as CSV libraries do, is many times slower. */
class RowScanner {
  readonly blocks: RowBlock[] = [];
  readonly names = new Map<string, number>();
  private readonly file: string;
  private readonly layout: RowLayout;
  private readonly separator: number;
  private readonly keyColumn: number;
  private readonly isNumber: Uint8Array;
  private readonly row: Float64Array;
  private keys = new Float64Array(0);
  private values = new Float32Array(0);
  private rowsInBlock = 0;
  private line = 1;
  /** The decimal marks seen: 1 for a point, 2 for a comma. */
  private marks = 0;
  /** Where the cell that `readOddCell` read ends. */
  private cellEnd = 0;
  private cellWasEmpty = false;

  constructor(file: string, layout: RowLayout) {
    this.file = file;
    this.layout = layout;
    this.separator = layout.separator.charCodeAt(0);
    this.keyColumn = layout.columns.indexOf('key');
    this.isNumber = Uint8Array.from(layout.columns, (kind) => Number(kind === 'key' || kind === 'number'));
    this.row = new Float64Array(layout.columns.length);
  }

  /** Reads the rows before `end`, which follows a line end. Returns where the first unread row starts. */
  scan(bytes: Uint8Array, end: number, unterminated: boolean): number {
    let at = 0;
    while (at < end) {
      let lineEnd = at;
      if (this.line < this.layout.firstLine) while (bytes[lineEnd] !== LF && bytes[lineEnd] !== CR) lineEnd++;
      else if (bytes[at] !== LF && bytes[at] !== CR) lineEnd = this.scanRow(bytes, at, end, unterminated);
      if (lineEnd < 0) break;
      at = lineEnd + (bytes[lineEnd] === CR && bytes[lineEnd + 1] === LF ? 2 : 1);
      this.line++;
    }
    return Math.min(at, end);
  }

  finish(): void {
    this.closeBlock();
    if (this.marks !== 3) return;
    throw fileError(
      this.file,
      'some numbers have a point and some a comma, so the decimal mark is unclear. Save it without thousands separators.',
    );
  }

  problem(text: string): InputError {
    return fileError(this.file, `line ${formatCount(this.line)} ${text}`);
  }

  /** Returns where the row's line end is, or -1 if a quoted cell runs past `end`. */
  private scanRow(bytes: Uint8Array, at: number, end: number, unterminated: boolean): number {
    const { separator, row, isNumber } = this;
    const width = row.length;
    let cells = 0;
    let filled = 0;
    let marks = 0;
    for (;;) {
      const start = at;
      let byte = bytes[at];
      const negative = byte === MINUS;
      if (negative) byte = bytes[++at];
      const firstDigit = at;
      let value = 0;
      for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
      let plain = at > firstDigit;
      let mark = 0;
      if (byte === POINT || (byte === COMMA && separator !== COMMA)) {
        mark = byte === POINT ? 1 : 2;
        const firstDecimal = ++at;
        for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
        if (at - firstDecimal < POWERS_OF_TEN.length) value /= POWERS_OF_TEN[at - firstDecimal];
        else plain = false;
      }
      const ended = byte === separator || byte === LF || byte === CR;
      if (ended && plain && cells < width && isNumber[cells] === 1) {
        row[cells] = negative ? -value : value;
        marks |= mark;
        filled++;
      } else if (ended && at === start) {
        if (cells < width) row[cells] = NaN;
      } else {
        value = this.readOddCell(bytes, start, end, cells);
        at = this.cellEnd;
        if (at < 0) return -1;
        if (cells < width) row[cells] = value;
        if (!this.cellWasEmpty) filled++;
      }
      cells++;
      if (bytes[at] !== separator) break;
      at++;
    }
    this.marks |= marks;
    if (filled > 0) this.keepRow(cells, unterminated && at === end - 1);
    return at;
  }

  /** Any cell but a plain number: quoted, padded, with an exponent, or text. */
  private readOddCell(bytes: Uint8Array, start: number, end: number, column: number): number {
    const opensQuote = bytes[start] === QUOTE;
    let [at, quoted, ascii] = [start, false, true];
    let text = '';
    for (; at < end; at++) {
      const byte = bytes[at];
      if (opensQuote && byte === QUOTE) quoted = !quoted;
      else if (!quoted && (byte === this.separator || byte === LF || byte === CR)) break;
      if (byte >= 0x80 || at - start > 64) ascii = false;
      if (ascii) text += String.fromCharCode(byte);
    }
    this.cellEnd = at < end ? at : -1;
    if (at === end) return NaN;
    text = (ascii ? text : decodeBytes(bytes.subarray(start, at))).trim();
    if (opensQuote) text = text.slice(1, -1).replaceAll('""', '"').trim();
    this.cellWasEmpty = text === '' || text === '\x1a';
    const kind = this.layout.columns[column];
    if (this.cellWasEmpty || kind === 'ignored') return NaN;
    if (kind === undefined) throw this.problem('has more cells than the header. Correct it, or export the file again.');
    if (kind === 'name') {
      if (!this.names.has(text)) this.names.set(text, this.names.size);
      checkLimit(this.file, this.names.size, limits.names, 'different names');
      return this.names.get(text)!;
    }
    const value = parseNumber(text);
    if (value === null) {
      throw this.problem(
        `has "${text.slice(0, 40)}" in column ${column + 1}, where a number is expected. Correct it, or export the file again.`,
      );
    }
    this.marks |= (text.includes('.') ? 1 : 0) | (text.includes(',') ? 2 : 0);
    return value;
  }

  private keepRow(cells: number, unterminated: boolean): void {
    const { row } = this;
    if (cells < row.length) {
      if (unterminated || !this.layout.mayEndAfter?.(cells)) {
        throw this.problem(
          `has ${cells} of ${row.length} cells: the file is cut short or damaged. Copy it again, or export it anew.`,
        );
      }
      row.fill(NaN, cells);
    }
    const key = row[this.keyColumn];
    if (!Number.isInteger(key) || key < 0)
      throw this.problem('has no frame number (0, 1, 2 and so on). Correct it, or export the file again.');
    checkLimit(this.file, key + 1, limits.frames, 'frames');
    if (this.rowsInBlock === this.keys.length) {
      this.closeBlock();
      this.keys = new Float64Array(Math.ceil(BLOCK_VALUES / row.length));
      this.values = new Float32Array(this.keys.length * row.length);
    }
    this.values.set(row, this.rowsInBlock * row.length);
    this.keys[this.rowsInBlock++] = key;
  }

  private closeBlock(): void {
    if (this.rowsInBlock === 0) return;
    this.blocks.push({ keys: this.keys.subarray(0, this.rowsInBlock), values: this.values, width: this.row.length });
    this.rowsInBlock = 0;
    checkLimit(this.file, this.blocks.length * BLOCK_VALUES, 2 * limits.poseValues, 'cells');
  }
}

/** Reads a large table of numbers by frame, without ever holding its text. Blank rows are skipped. */
export async function readNumberRows(
  source: ByteSource,
  layout: RowLayout,
): Promise<{ blocks: RowBlock[]; names: string[] }> {
  const scanner = new RowScanner(source.name, layout);
  let buffer = new Uint8Array(2 ** 16);
  let held = 0;
  for await (const piece of textPieces(source)) {
    if (held + piece.length >= buffer.length) {
      const larger = new Uint8Array(2 * (held + piece.length));
      larger.set(buffer.subarray(0, held));
      buffer = larger;
    }
    buffer.set(piece, held);
    held += piece.length;
    // A carriage return at the very end may be half of a line end.
    let end = buffer[held - 1] === CR ? held - 1 : held;
    while (end > 0 && buffer[end - 1] !== LF && buffer[end - 1] !== CR) end--;
    const read = scanner.scan(buffer, end, false);
    buffer.copyWithin(0, read, held);
    held -= read;
    if (held > limits.tableRowBytes)
      throw scanner.problem(`is longer than the limit of ${limits.tableRowBytes / 2 ** 20} MB. Export the file again.`);
  }
  buffer[held] = LF;
  if (scanner.scan(buffer, held + 1, true) <= held)
    throw scanner.problem('opens a quotation mark that is never closed. Correct it, or export the file again.');
  scanner.finish();
  return { blocks: scanner.blocks, names: [...scanner.names.keys()] };
}
