import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import type { Sample } from '../../core/summaries/daily.ts';
import { ALL } from '../../core/summaries/groups.ts';
import { parseStart } from '../../core/summaries/samples.ts';
import { columnKey, unguardCell } from '../text/cells.ts';
import { readSheets } from '../text/sheets.ts';
import { findHeader, parseNumber } from '../text/table.ts';

/** The first sheet that has all the `needed` columns, with its cells by `columnKey`. */
async function readNamed(source: ByteSource, needed: readonly string[], kind: string) {
  for (const sheet of await readSheets(source)) {
    const at = findHeader(sheet, (cells) => needed.every((name) => cells.map(columnKey).includes(name)));
    if (at < 0) continue;
    const names = sheet.rows[at].cells;
    const keys = names.map(columnKey);
    const twice = needed.find((key) => keys.indexOf(key) !== keys.lastIndexOf(key));
    if (twice) throw fileError(source.name, `it has two columns called ${twice}. Remove one.`);
    const rows = sheet.rows.slice(at + 1).map(({ cells, line }) => ({
      line,
      cell: (key: string) => (keys.includes(key) ? unguardCell(cells.at(keys.indexOf(key)) ?? '') : ''),
    }));
    if (rows.length === 0) throw fileError(source.name, 'it has no rows below its column names.');
    return { above: sheet.rows.slice(0, at), names, rows };
  }
  throw fileError(source.name, `it is not ${kind}: no line names the columns ${needed.join(', ')}.`);
}

const SUMMARY_COLUMNS = ['time', 'time_behavior', 'time_not_behavior', 'exp_prefix', 'longterm_idx'];

/** A sample for each row of a summary table of `boutline postprocess`, or of JABS-postprocess. */
export async function readSummarySamples(source: ByteSource): Promise<Sample[]> {
  const { above, rows } = await readNamed(source, SUMMARY_COLUMNS, 'a summary table');
  const header = above.findLastIndex(({ cells }, i) => i < above.length - 1 && columnKey(cells[0]) === 'behavior');
  const behavior = header < 0 ? source.name.replace(/^.*[/\\]|\.\w+$/g, '') : unguardCell(above[header + 1].cells[0]);
  return rows.map(({ line, cell }) => {
    const refuse = (column: string, expected: string) =>
      fileError(source.name, `line ${line} has “${cell(column)}” for ${column}. Expected ${expected}.`);
    const whole = (column: string, least = 0) => {
      // 1,200 may be a thousand and more, or one and a bit.
      const value = /^[1-9]\d{0,2}[.,]\d{3}$/.test(cell(column)) ? null : parseNumber(cell(column));
      if (value !== null && Number.isInteger(value) && value >= least) return value;
      throw refuse(column, `a whole number${least === 0 ? ', 0 or more,' : ''} without a thousands separator`);
    };
    // A workbook gives midnight as a bare date.
    const time = parseStart(cell('time')) ?? parseStart(`${cell('time')} 00:00`);
    if (time === undefined) throw refuse('time', 'a time such as 2024-03-05 18:00:00');
    const present = whole('time_behavior');
    const identities = ['longterm_idx', ...(cell('target_longterm_idx') ? ['target_longterm_idx'] : [])];
    return {
      behavior,
      experiment: cell('exp_prefix'),
      subject: identities.map((column) => whole(column, -Infinity)).join(' → '),
      group: ALL,
      time,
      present,
      observed: present + whole('time_not_behavior'),
    };
  });
}

export interface Metadata {
  file: string;
  /** Those that can form groups. */
  columns: string[];
  /** A row without a `subject` is about all animals of its experiment. `values` are in the order of `columns`. */
  rows: { line: number; experiment: string; subject?: string; values: string[] }[];
}

/** Facts about animals: a row for each `exp_prefix`, or for each `longterm_idx` in it. */
export async function readMetadata(source: ByteSource): Promise<Metadata> {
  const { names, rows } = await readNamed(source, ['exp_prefix'], 'a metadata table');
  const columns = names.filter((name) => !['', 'exp_prefix', 'longterm_idx'].includes(columnKey(name)));
  if (columns.length === 0) throw fileError(source.name, 'it has nothing to group by. Add a column such as strain.');
  return {
    file: source.name,
    columns,
    rows: rows.map(({ line, cell }) => ({
      line,
      experiment: cell('exp_prefix'),
      subject: cell('longterm_idx') ? String(parseNumber(cell('longterm_idx')) ?? cell('longterm_idx')) : undefined,
      values: columns.map((name) => cell(columnKey(name))),
    })),
  };
}
