import type { ByteSource } from '../../core/bytes.ts';
import { fileError, type InputError } from '../../core/errors.ts';
import type { Triple } from '../../core/social/metric.ts';
import { tableUnder } from '../tables/read-table.ts';
import { unguardCell } from '../text/cells.ts';
import { readSheets } from '../text/sheets.ts';
import { parseNumber, type Table, type TableRow } from '../text/table.ts';

const NO_VALUE = /^(nan|na|n\/a|#n\/a|<na>|null|none)?$/i;
/** Three zeros after a mark may be thousands. */
const WHOLE = /^\+?(\d+)(?:[.,](?!000$)0+)?$/;
const ENTRY = /([^",[\]]+),([^",[\]]+),([^",[\]]+)/g;

/** A row of one of the challenge's tables, by the names of its columns. */
export class Row {
  readonly columns: ReadonlyMap<string, number>;
  private readonly file: string;
  private readonly row: TableRow;

  constructor(file: string, columns: ReadonlyMap<string, number>, row: TableRow) {
    this.file = file;
    this.columns = columns;
    this.row = row;
  }

  problem(text: string): InputError {
    return fileError(this.file, `line ${this.row.line} ${text}`);
  }

  /** Empty where there is no value. */
  optional(column: string): string {
    const text = unguardCell(this.row.cells[this.columns.get(column) ?? -1] ?? '');
    return NO_VALUE.test(text) ? '' : text;
  }

  text(column: string): string {
    const text = unguardCell(this.row.cells[this.columns.get(column) ?? -1] ?? '');
    if (!text) throw this.problem(`has no ${column}. Fill it in, or remove the row.`);
    return text;
  }

  /** A name that is often a number, which a spreadsheet may have given decimals. */
  id(column: string): string {
    return WHOLE.exec(this.text(column))?.[1] ?? this.text(column);
  }

  whole(column: string): number {
    const value = Number(WHOLE.exec(this.text(column))?.[1]);
    if (Number.isSafeInteger(value)) return value;
    throw this.problem(`has the ${column} "${this.text(column)}". Write a whole number, 0 or more, in plain digits.`);
  }

  positive(column: string): number | undefined {
    if (!this.optional(column)) return undefined;
    const value = parseNumber(this.optional(column));
    if (value !== null && value > 0 && Number.isFinite(value)) return value;
    throw this.problem(`has the ${column} "${this.optional(column)}". Write a number above 0.`);
  }

  /** "mouse2", whether it is written so or as 2. */
  mouse(column: string): string {
    const text = this.id(column).toLowerCase();
    return /^\d+$/.test(text) ? `mouse${Number(text)}` : text;
  }

  /** With "self" for a mouse that is its own target. */
  get triple(): Triple {
    const [agent, target] = [this.mouse('agent_id'), this.mouse('target_id')];
    return { agent, target: target === agent ? 'self' : target, action: this.text('action').toLowerCase() };
  }

  get frames(): { start: number; end: number } {
    const [start, end] = [this.whole('start_frame'), this.whole('stop_frame')];
    if (start > end) throw this.problem(`starts at frame ${start}, after its stop at ${end}. Correct it.`);
    return { start, end };
  }

  /** A JSON list of "mouse1,mouse2,sniff". The challenge's own has stray quotation marks and repeats. */
  get whitelist(): Triple[] {
    const text = this.optional('behaviors_labeled')
      .replace(/\\u([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
      .replace(/['‘’]/g, '')
      .replace(/[“”]/g, '"')
      .toLowerCase();
    const entries = [...text.matchAll(ENTRY)].map((match) => match.slice(1).map((part) => part.trim()));
    if (/[^\s",[\]]/.test(text.replace(ENTRY, '')) || entries.flat().includes(''))
      throw this.problem('has a behaviors_labeled that is not a list like ["mouse1,mouse2,sniff"]. Correct it.');
    return [
      ...new Map(
        entries.map(([agent, target, action]) => [[agent, target, action].join(), { agent, target, action }]),
      ).values(),
    ];
  }
}

export function rowsOf(sheets: readonly Table[], file: string, required: readonly string[]): Row[] {
  const isHeader = (cells: string[]) => required.filter((name) => cells.includes(name)).length >= 2;
  const table = sheets.map((sheet) => tableUnder(sheet, isHeader)).find(Boolean);
  const names = table?.header.map((name) => name.toLowerCase()) ?? [];
  const missing = required.filter((name) => !names.includes(name));
  if (!table || missing.length > 0)
    throw fileError(file, `it has no column ${missing.join(', ')}. It needs the columns ${required.join(', ')}.`);
  const twice = required.find((name) => names.indexOf(name) !== names.lastIndexOf(name));
  if (twice) throw fileError(file, `it has two columns called ${twice}. Remove one.`);
  const columns = new Map(names.flatMap((name, i) => (name ? [[name, i] as const] : [])));
  return table.rows.map((own) => {
    const row = new Row(file, columns, own);
    if (own.cells.length > names.length)
      throw row.problem('has more cells than the header. Quote cells that hold commas.');
    return row;
  });
}

export async function readRows(source: ByteSource, required: readonly string[]): Promise<Row[]> {
  return rowsOf(await readSheets(source), source.name, required);
}
