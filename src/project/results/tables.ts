import { joinBytes } from '../../core/bytes.ts';
import { pairTables } from '../../core/pairs/tables.ts';
import { matricesOf, type PairMeasure } from '../../core/pairs/who-to-whom.ts';
import { budgetsOf } from '../../core/summaries/budget.ts';
import {
  type DailyOptions,
  dailyPoints,
  dailyRows,
  dailyTable,
  pointTable,
  type Samples,
} from '../../core/summaries/daily.ts';
import { MEASURE_NAMES, summarize, summarizeGroups } from '../../core/summaries/measures.ts';
import { type Period, slotsOf, type Split, suffixOf, suitableBin, WHOLE } from '../../core/summaries/periods.ts';
import { samplesOf } from '../../core/summaries/samples.ts';
import type { ScoredRecording } from '../../core/summaries/scored.ts';
import { boutRows, boutTable, budgetRows, budgetTable, groupTable, summaryTable } from '../../core/summaries/tables.ts';
import type { Table } from '../../core/table.ts';
import { formatCount } from '../../core/words.ts';
import { encodeCsv } from '../../formats/tables/write-csv.ts';

export interface ResultsOptions extends DailyOptions {
  /** A round number that suits the recordings when left out. */
  binSeconds?: number;
  periods: readonly Period[];
  /** The tag whose values are the groups. */
  tag?: string;
  dayBinMinutes: number;
  /** What the who-to-whom figures show; the total duration when left out. */
  pairMeasure?: PairMeasure;
}

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

export function splitsOf(recordings: readonly ScoredRecording[], { binSeconds, periods }: ResultsOptions): Split[] {
  const named: Split[] = periods.length > 0 ? [{ by: 'period', periods }] : [];
  return [WHOLE, { by: 'bin', seconds: binSeconds ?? suitableBin(recordings) }, ...named];
}

export function dailyTables({ samples }: Samples, options: DailyOptions): Table[] {
  const rows = dailyRows(samples, options);
  if (rows.length === 0) return [];
  return [dailyTable(rows), ...(['hours', 'zeitgeber'] as const).map((by) => pointTable(dailyPoints(rows, by), by))];
}

/** Every table but that of the bouts. */
export function resultTables(recordings: readonly ScoredRecording[], options: ResultsOptions): Table[] {
  const { tag } = options;
  const tables = splitsOf(recordings, options).flatMap((split) => {
    const slots = slotsOf(recordings, split);
    const summaries = summarize(slots, tag);
    return [
      summaryTable(`summary_${suffixOf(split)}`, summaries, tag),
      groupTable(`means_${suffixOf(split)}`, summarizeGroups(summaries), MEASURE_NAMES),
      budgetTable(`time_budget_${suffixOf(split)}`, budgetRows(budgetsOf(slots, tag)), tag),
    ];
  });
  return [
    ...tables,
    ...pairTables(matricesOf(recordings, tag), tag),
    ...dailyTables(samplesOf(recordings, 60 * options.dayBinMinutes, tag), options),
  ];
}

/** A recording at a time: a project may have millions of bouts. */
export function boutsFile(recordings: readonly ScoredRecording[], tag?: string): NamedFile {
  const header = encodeCsv(boutTable([], tag));
  const pieces = recordings.map((recording) =>
    encodeCsv(boutTable(boutRows(slotsOf([recording], WHOLE)), tag)).subarray(header.length),
  );
  return { name: 'bouts.csv', bytes: joinBytes([header, ...pieces]) };
}

/** A longer sheet takes far longer to write, and to open, than its CSV. */
const MAX_SHEET_ROWS = 50_000;

export const csvFiles = (tables: readonly Table[]): NamedFile[] =>
  tables.map((table) => ({ name: `${table.name}.csv`, bytes: encodeCsv(table) }));

export async function workbookFile(tables: readonly Table[], warn: (message: string) => void): Promise<NamedFile> {
  const { encodeXlsx } = await import('../../formats/tables/write-xlsx.ts');
  const sheets = tables.map((table) => {
    if (table.rows.length <= MAX_SHEET_ROWS) return table;
    const note = `${table.name} has ${formatCount(table.rows.length)} rows, so it is left out of the workbook. Use its CSV.`;
    warn(note);
    return { name: table.name, columns: [note], rows: [] };
  });
  return { name: 'results.xlsx', bytes: await encodeXlsx(sheets) };
}

/** Every table as CSV, and as one workbook. */
export async function tableFiles(
  _project: unknown,
  { recordings, options }: { recordings: readonly ScoredRecording[]; options: ResultsOptions },
): Promise<NamedFile[]> {
  const tables = resultTables(recordings, options);
  return [...csvFiles(tables), boutsFile(recordings, options.tag), await workbookFile(tables, () => undefined)];
}
