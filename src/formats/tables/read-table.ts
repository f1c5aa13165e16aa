import { fileError } from '../../core/errors.ts';
import type { LabelFile } from '../label-file.ts';
import { type Collector, listOf, quoted } from '../labels/collector.ts';
import { findHeader, type Table } from '../text/table.ts';
import { Columns } from './columns.ts';
import { type Guess, guessColumns } from './guess-columns.ts';
import { type ColumnMapping, plainMapping, ROLES } from './mapping.ts';
import { readBoutRows } from './read-bouts.ts';
import { readFrameRows } from './read-frames.ts';

/** What a table turned out to be, once its rows are in the collector. */
export type TableKind = Pick<LabelFile, 'format' | 'absence' | 'mapping'>;

/** The table below the first row whose lowercase cells pass `isHeader`. */
export function tableUnder(sheet: Table, isHeader: (cells: string[]) => boolean): Columns | undefined {
  const at = findHeader(sheet, isHeader);
  return at < 0 ? undefined : new Columns(sheet, sheet.rows[at].line);
}

export function readMapped(table: Columns, given: Partial<ColumnMapping>, collector: Collector): void {
  const mapping = plainMapping(given);
  (mapping.layout === 'bouts' ? readBoutRows : readFrameRows)(table, mapping, collector);
}

/** Our own exports are known by their first columns, since a behavior or an annotator may be called anything. */
function ownMapping(sheet: Table): Partial<ColumnMapping> {
  const starts =
    /^(recording,(annotator,)?subject,frame,seconds(,|$)|recording,(annotator,)?behavior,kind,|video,frame,)/;
  const at = findHeader(sheet, (cells) => starts.test(cells.slice(0, 6).join()));
  if (at < 0) return {};
  const headerLine = sheet.rows[at].line;
  const { names } = new Columns({ ...sheet, rows: [sheet.rows[at]] }, headerLine);
  const lower = names.map((name) => name.toLowerCase());
  if (lower[0] === 'video') {
    // Labels that name no annotator are written under this very word.
    const raters = lower.slice(2).join() === 'annotator' && { raters: [names[2]] };
    return { headerLine, recording: names[0], start: names[1], layout: 'frames', ...raters };
  }
  const skip = Number(lower[1] === 'annotator');
  if (lower[1 + skip] === 'behavior') return lower.includes('present') ? { headerLine, endIncluded: false } : {};
  const [subject, start] = names.slice(1 + skip);
  const owners = { recording: names[0], annotator: skip ? names[1] : '', subject };
  return plainMapping({ headerLine, layout: 'frames', ...owners, start, marks: names.slice(4 + skip) });
}

export function guessTable(sheet: Table, given: Partial<ColumnMapping> = {}): Guess {
  const stated = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  return guessColumns(sheet, Object.keys(stated).length > 0 ? stated : ownMapping(sheet));
}

/** Any table of bouts or frames. Undefined, with nothing read, if it does not look like one. */
export function readAnyTable(
  sheet: Table,
  collector: Collector,
  given?: Partial<ColumnMapping>,
): TableKind | undefined {
  const { table, mapping, doubts, problem, fits } = guessTable(sheet, given);
  const wanted = [...ROLES.map((role) => mapping[role]), ...mapping.marks, ...mapping.raters];
  const missing = wanted.find((name) => name !== '' && table.indexOf(name) < 0);
  if (missing)
    throw fileError(collector.file, `it has no column ${quoted(missing)}. Choose from ${listOf(table.names)}.`);
  if (!fits) return undefined;
  if (problem) throw fileError(collector.file, problem);
  for (const doubt of doubts) collector.notices.add(doubt);
  readMapped(table, mapping, collector);
  if (mapping.layout === 'bouts')
    return { format: 'bout-table', absence: mapping.present ? 'marked' : 'none', mapping };
  const format = mapping.raters.length > 0 ? 'annotator-table' : 'frame-table';
  return { format, absence: mapping.marks.length > 0 ? 'zeros' : 'none', mapping };
}
