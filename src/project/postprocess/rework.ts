import { groupBy } from '../../core/collections.ts';
import { boutStatistics, STATISTICS, TABLE_FPS } from '../../core/bouts/bout-table.ts';
import { placeVideo } from '../../core/bouts/experiment.ts';
import type { State } from '../../core/bouts/filter.ts';
import { MEASURES } from '../../core/bouts/measures.ts';
import type { Series } from '../../core/bouts/series.ts';
import { summaryTable, toBins } from '../../core/bouts/summary-table.ts';
import { fileError } from '../../core/errors.ts';
import type { Cell } from '../../core/table.ts';
import { subjectOf } from '../../core/tracks/subject.ts';
import { fileNamePart } from '../../core/words.ts';
import { parseClock } from '../../formats/postprocess/read-table.ts';
import type { TableFile, TableHeader, TableKind } from '../../formats/postprocess/table-file.ts';

// What can be done with tables alone: merging, binning anew and adding statistics.

export interface NamedTable {
  /** For messages. */
  file: string;
  table: TableFile;
}

type Row = TableFile['rows'][number];

/** A row's cell by the column's name; null where the table has no such column. */
function cellReader({ columns }: TableFile): (row: Row, name: string) => Cell {
  const places = new Map(columns.map((name, i) => [name, i]));
  return (row, name) => row[places.get(name) ?? -1] ?? null;
}

function rowsByKey(table: TableFile, names: readonly string[]): Row[][] {
  const cell = cellReader(table);
  return [...groupBy(table.rows, (row) => names.map((name) => cell(row, name)).join('\n')).values()];
}

const SERIES_KEY = ['exp_prefix', 'video_name', 'time', 'animal_idx', 'target_idx'];

function seriesOf(table: TableFile, rows: Row[], fps?: number): Series {
  const cell = cellReader(table);
  const [first] = rows;
  const numberIn = (row: Row, name: string) => (cell(row, name) as number | null) ?? NaN;
  const sorted = rows.toSorted((a, b) => numberIn(a, 'start') - numberIn(b, 'start'));
  const video = String(cell(first, 'video_name'));
  const animals = ['animal_idx', 'target_idx'].map((name) => numberIn(first, name)).filter(Number.isFinite);
  const linked = ['longterm_idx', 'target_longterm_idx'].map((name) => cell(first, name) as number | null);
  const measured = MEASURES.filter((name) => table.columns.includes(name));
  return {
    video,
    experiment: String(cell(first, 'exp_prefix') ?? placeVideo(video).experiment),
    time: parseClock(String(cell(first, 'time') ?? ''), video) ?? 0,
    fps: fps ?? (cell(first, 'fps') as number | null) ?? TABLE_FPS,
    subject: subjectOf(animals),
    identities: animals.map((animal, i) => linked[i] ?? animal + 1),
    runs: sorted.map((row) => ({
      start: numberIn(row, 'start'),
      duration: numberIn(row, 'duration'),
      state: numberIn(row, 'is_behavior') as State,
    })),
    measures: Object.fromEntries(measured.map((name) => [name, sorted.map((row) => numberIn(row, name))])),
  };
}

function overlapIn({ runs, video, subject }: Series): string | undefined {
  const run = runs.find(({ start }, i) => i > 0 && start < runs[i - 1].start + runs[i - 1].duration);
  return run && `frame ${run.start} of animal ${subject} in ${video} is in more than one row`;
}

function readSeries({ file, table }: NamedTable, fps?: number): [Series, Row[]][] {
  if (table.kind !== 'bouts')
    throw fileError(file, 'it is a summary table. Give the bout table that it was made from.');
  return rowsByKey(table, SERIES_KEY).map((rows) => {
    const series = seriesOf(table, rows, fps);
    const overlap = overlapIn(series);
    if (overlap) throw fileError(file, `${overlap}, and would be counted twice. Keep one set of rows for each video.`);
    return [series, rows];
  });
}

/** The summary table of a bout table. `fps` replaces the table's own rate. */
export function binBouts(named: NamedTable, minutes: number, fps?: number): TableFile {
  const series = readSeries(named, fps).map(([one]) => one);
  return { kind: 'summaries', header: named.table.header, ...summaryTable(series, toBins(series, minutes)) };
}

/** Replaces any statistics that the table has already. */
export function addStatistics(named: NamedTable): TableFile {
  const { table } = named;
  const isKept = (_: unknown, i: number) => !(STATISTICS as readonly string[]).includes(table.columns[i]);
  const statistics = new Map<Row, number[]>();
  for (const [{ runs }, rows] of readSeries(named)) {
    const values = boutStatistics(runs);
    for (const row of rows) statistics.set(row, values);
  }
  return {
    ...table,
    columns: [...table.columns.filter(isKept), ...STATISTICS],
    rows: table.rows.map((row) => row.filter(isKept).concat(statistics.get(row) ?? [])),
  };
}

const settingsOf = ({ filter, rules }: TableHeader) =>
  `interpolate ${filter.interpolate}, stitch ${filter.stitch}, minimum ${filter.minBout}${rules ? `, ${rules}` : ''}`;

const KIND_NAMES: Record<TableKind, string> = { bouts: 'a bout table', summaries: 'a summary table' };

/** The rows of a table under more columns. Those that a bout table leaves out when they go without saying are filled. */
function widen(table: TableFile, columns: readonly string[]): Row[] {
  const cell = cellReader(table);
  const next = (animal: Cell) => (typeof animal === 'number' && table.kind === 'bouts' ? animal + 1 : null);
  const implied = new Map<string, (row: Row) => Cell>([
    ['longterm_idx', (row) => next(cell(row, 'animal_idx'))],
    ['target_longterm_idx', (row) => next(cell(row, 'target_idx'))],
    ['fps', () => TABLE_FPS],
  ]);
  return table.rows.map((row) => columns.map((name) => cell(row, name) ?? implied.get(name)?.(row) ?? null));
}

function doubleCounting(table: TableFile): string | undefined {
  if (table.kind === 'bouts')
    return rowsByKey(table, SERIES_KEY)
      .map((rows) => overlapIn(seriesOf(table, rows)))
      .find(Boolean);
  const cell = cellReader(table);
  const same = rowsByKey(table, ['exp_prefix', 'longterm_idx', 'target_longterm_idx', 'time']);
  const row = same.find((rows) => rows.length > 1)?.[0];
  return row && `the bin at ${cell(row, 'time')} of ${cell(row, 'exp_prefix')} is in more than one row`;
}

/** Tables of one behavior and kind, one below the other, without repeated rows. The first one's header stays. */
export function mergeTables(tables: readonly NamedTable[]): { table: TableFile; warnings: string[] } {
  const [first] = tables;
  const { kind, header } = first.table;
  const warnings: string[] = [];
  for (const { file, table } of tables) {
    if (table.kind !== kind)
      throw fileError(
        file,
        `it is ${KIND_NAMES[table.kind]}, and ${first.file} is ${KIND_NAMES[kind]}. Merge one kind at a time.`,
      );
    if (table.header.behavior !== header.behavior)
      throw fileError(
        file,
        `it is about ${table.header.behavior}, and ${first.file} about ${header.behavior}. Merge one behavior at a time.`,
      );
    if (settingsOf(table.header) !== settingsOf(header))
      warnings.push(
        `${file}: its settings (${settingsOf(table.header)}) differ from those of ${first.file} (${settingsOf(header)}), which the merged table states.`,
      );
  }
  const columns = [...new Set(tables.flatMap(({ table }) => table.columns))];
  const rows = new Map(tables.flatMap(({ table }) => widen(table, columns)).map((row) => [JSON.stringify(row), row]));
  const table = { kind, header, columns, rows: [...rows.values()] };
  const overlap = doubleCounting(table);
  if (overlap) warnings.push(`The tables of ${header.behavior} overlap: ${overlap}.`);
  return { table, warnings };
}

/** Those that can be merged with each other. */
export function groupTables(tables: readonly NamedTable[]): NamedTable[][] {
  return [...groupBy(tables, ({ table }) => `${table.kind} ${table.header.behavior}`).values()];
}

export function mergedPath(prefix: string | undefined, { header, kind }: TableFile): string {
  const behavior = fileNamePart(header.behavior.toLowerCase().replaceAll(' ', '_'));
  return `${prefix ? `${prefix}_` : ''}${behavior}_${kind}_merged.csv`;
}

/** Beside the bout table, with the last "_bouts" of its name replaced. */
export function summariesPath(boutsPath: string): string {
  const renamed = boutsPath.replace(/_bouts(?!.*(_bouts|[/\\]))/, '_summaries');
  return renamed === boutsPath ? withSuffix(boutsPath, '_summaries') : renamed;
}

export const withSuffix = (path: string, suffix: string): string =>
  path.replace(/(\.[^./\\]+)?$/, (extension) => suffix + extension);
