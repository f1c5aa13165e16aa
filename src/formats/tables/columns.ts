import { unguardCell } from '../text/cells.ts';
import { parseNumber, type Table, type TableRow } from '../text/table.ts';

/** A table below its header, by column. */
export class Columns {
  /** As the file has them. */
  readonly header: string[];
  /** All different, and none empty. */
  readonly names: string[];
  readonly rows: TableRow[];
  readonly separator: string;
  private readonly indexes = new Map<string, number>();

  constructor({ rows, separator }: Table, headerLine: number) {
    this.separator = separator;
    this.header = rows.find(({ line }) => line === headerLine)?.cells.map(unguardCell) ?? [];
    const repeatsHeader = (cells: string[]) =>
      cells.length === this.header.length && cells.every((cell, i) => cell === this.header[i]);
    // Tables pasted below each other repeat their header. One of numbers cannot be told from a row.
    const isWords = this.header.some((cell) => parseNumber(cell) === null);
    this.rows = rows.filter(({ line, cells }) => line > headerLine && !(isWords && repeatsHeader(cells)));
    const width = this.rows.reduce((widest, { cells }) => Math.max(widest, cells.length), this.header.length);
    this.names = Array.from({ length: width }, (_, i) => {
      let name = this.header[i] || `column ${i + 1}`;
      while (this.indexes.has(name)) name = `${name} (${i + 1})`;
      this.indexes.set(name, i);
      return name;
    });
  }

  /** -1 for no column. */
  indexOf(name: string): number {
    return this.indexes.get(name) ?? -1;
  }

  headerOf(name: string): string {
    return this.header[this.indexOf(name)] || name;
  }

  /** The first column whose name, in lower case, fits. '' for none. */
  find(pattern: RegExp): string {
    return this.names.find((name) => pattern.test(name.toLowerCase())) ?? '';
  }

  cells(name: string): string[] {
    const index = this.indexOf(name);
    return this.rows.map(({ cells }) => cells[index] ?? '');
  }

  /** A function from a row to its text in this column. */
  text(name: string): (row: TableRow) => string {
    const index = this.indexOf(name);
    return index < 0 ? () => '' : ({ cells }) => unguardCell(cells[index] ?? '');
  }
}

const WORDS = { true: 1, yes: 1, wahr: 1, vrai: 1, false: 0, no: 0, falsch: 0, faux: 0, '-': -1 };
const STATES = new Map(Object.entries({ ...WORDS, 1: 1, 0: 0, '-1': -1, '': -1 }));

/** 1 present, 0 absent, -1 unlabeled, and undefined for anything else. */
export function stateOf(cell: string): number | undefined {
  const known = STATES.get(cell) ?? STATES.get(cell.toLowerCase());
  if (known !== undefined) return known;
  const value = parseNumber(cell);
  return Number.isNaN(value) ? -1 : STATES.get(String(value));
}
