import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { checkLastRow } from '../deepethogram/read.ts';
import { type Collector, listOf } from '../labels/collector.ts';
import { type Columns, stateOf } from '../tables/columns.ts';
import { readMapped, type TableKind, tableUnder } from '../tables/read-table.ts';
import { readNumberRows } from '../text/number-rows.ts';
import { parseNumber, type Table, type TableRow } from '../text/table.ts';

const POINT = /_[xyp]$/i;
/** SimBA's own features end with these, and the behaviors follow. */
const LAST_FEATURE = /^low[_ ]?prob[_ ]?detections/i;
/** Features of regions, which are added later and hold 0 and 1 too. */
const REGION_FEATURE = /[ _](in[ _]zone|facing)$/i;
const PROBABILITY = /^probability_/i;
const INDEX = /^(|scorer|unnamed: 0|index|frames?)$/i;

function isHeader(cells: string[]): boolean {
  const names = new Set(cells);
  const hasPoint = cells.some((cell) => cell.endsWith('_p') && names.has(`${cell.slice(0, -1)}x`));
  return hasPoint || cells.some((cell) => LAST_FEATURE.test(cell));
}

export const isSimba = (head: Table): boolean => tableUnder(head, isHeader) !== undefined;

/** Nothing marks the behaviors: they are the columns of 0 and 1 after the features. */
function behaviorColumns(table: Columns): string[] {
  const names = table.names.slice(0, table.header.length);
  const lastFeature = names.findLastIndex((name) => LAST_FEATURE.test(name));
  const after = lastFeature >= 0 ? lastFeature : names.findLastIndex((name) => POINT.test(name));
  const candidates = names.slice(after + 1).filter((name) => !REGION_FEATURE.test(name) && !PROBABILITY.test(name));
  const rows = table.rows.filter(({ cells }) => parseNumber(cells[0]) !== null);
  const isBinary = (name: string) => rows.map(table.text(name)).every((cell) => stateOf(cell) !== undefined);
  if (lastFeature >= 0) return candidates.filter(isBinary);
  return candidates.slice(candidates.findLastIndex((name) => !isBinary(name)) + 1);
}

export function readSimba(sheet: Table, collector: Collector): TableKind | undefined {
  const table = tableUnder(sheet, isHeader);
  if (!table) return undefined;
  checkLastRow(table, collector.file);
  const marks = behaviorColumns(table);
  if (marks.length === 0) {
    throw fileError(
      collector.file,
      'it is a SimBA table of poses or features, with no behavior. Choose a file from targets_inserted or machine_results.',
    );
  }
  collector.notices.add(`Its last columns of 0 and 1 are taken as behaviors: ${listOf(marks)}.`);
  if (table.find(PROBABILITY))
    collector.notices.add("It has probabilities, so these are SimBA's predictions and not a person's labels.");
  readMapped(table, { layout: 'frames', start: INDEX.test(table.header[0]) ? table.names[0] : '', marks }, collector);
  return { format: 'simba-csv', absence: 'zeros' };
}

/**
 * With some 500 features, minutes of video make a file too large to hold as text. This reads it piece by piece, and
 * keeps the frame, the last feature and what may be behaviors. Undefined for a table without frame numbers.
 */
export async function narrowSimba(source: ByteSource, head: Table): Promise<Table | undefined> {
  const table = tableUnder(head, isHeader);
  if (!table?.rows.length || !INDEX.test(table.header[0])) return undefined;
  const { header, names, rows } = table;
  const behaviors = new Set(behaviorColumns(table));
  const marker = header.findLastIndex((name) => LAST_FEATURE.test(name));
  const isKept = (name: string, i: number) =>
    i === 0 || i === marker || behaviors.has(names[i]) || PROBABILITY.test(name) || (marker < 0 && POINT.test(name));
  const kept = header.flatMap((name, i) => (isKept(name, i) ? [i] : []));
  const isNumber = (i: number) => rows.every(({ cells }) => parseNumber(cells[i] ?? '') !== null);
  const { blocks } = await readNumberRows(source, {
    separator: head.separator,
    firstLine: rows[0].line,
    columns: header.map((_, i) => (i === 0 ? 'key' : isNumber(i) ? 'number' : 'ignored')),
  });
  const narrow: TableRow[] = [{ cells: kept.map((i) => header[i]), line: rows[0].line - 1 }];
  for (const { keys, values, width } of blocks) {
    for (let row = 0; row < keys.length; row++) {
      const cells = kept.map((i) => String(i === 0 ? keys[row] : values[row * width + i]));
      narrow.push({ cells, line: narrow[0].line + narrow.length });
    }
  }
  return { separator: head.separator, rows: narrow };
}
