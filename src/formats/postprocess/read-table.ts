import { STATISTICS } from '../../core/bouts/bout-table.ts';
import { clockSeconds, formatClock, placeVideo } from '../../core/bouts/experiment.ts';
import { MEASURES } from '../../core/bouts/measures.ts';
import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import type { Cell } from '../../core/table.ts';
import { limits } from '../limits.ts';
import { columnKey, unguardCell } from '../text/cells.ts';
import { readSheets } from '../text/sheets.ts';
import { findHeader, parseNumber, type Table } from '../text/table.ts';
import { HEADER_NAMES, type TableFile, type TableHeader, type TableKind } from './table-file.ts';

const REQUIRED: Record<TableKind, string[]> = {
  bouts: ['animal_idx', 'start', 'duration', 'is_behavior', 'video_name'],
  summaries: ['time', 'time_no_pred', 'time_not_behavior', 'time_behavior', 'bout_behavior'],
};

type Check = [expected: string, passes: (value: number) => boolean];

const whole = (least: number, most: number): Check => [
  `a whole number from ${least} to ${most}`,
  (value) => Number.isInteger(value) && value >= least && value <= most,
];
const orEmpty = ([expected, passes]: Check): Check => [expected, (value) => Number.isNaN(value) || passes(value)];
const AMOUNT: Check = ['a number, 0 or more', (value) => value >= 0];
const ANY: Check = ['a number', () => true];

const NUMBERS = new Map<string, Check>([
  ['animal_idx', whole(0, limits.animals)],
  ['target_idx', orEmpty(whole(0, limits.animals))],
  ['start', whole(0, limits.frames)],
  ['duration', whole(1, limits.frames)],
  ['is_behavior', whole(-1, 1)],
  ['longterm_idx', orEmpty(whole(-limits.animals, limits.animals))],
  ['target_longterm_idx', orEmpty(whole(-limits.animals, limits.animals))],
  ['fps', orEmpty(['a rate above 0', (value) => value > 0])],
  ...REQUIRED.summaries.slice(1).map((name): [string, Check] => [name, AMOUNT]),
  ...[...MEASURES, ...STATISTICS].map((name): [string, Check] => [name, ANY]),
]);

/** Among commas, "1,000" may be a thousand or one. */
const THOUSANDS = /^[1-9]\d{0,2},\d{3}$/;

const TEXTS = new Set(['video_name', 'exp_prefix', 'time']);

function readHeader(rows: Table['rows'], file: string): TableHeader {
  const at = rows.slice(0, -1).findLastIndex(({ cells }) => cells.some((cell) => columnKey(cell) === 'behavior'));
  const cellOf = (name: string) => rows[at + 1].cells[rows[at].cells.map(columnKey).indexOf(columnKey(name))] ?? '';
  const [behavior, interpolate, stitch, minBout, rules] = at < 0 ? [] : HEADER_NAMES.map(cellOf);
  if (!behavior) {
    const expected = HEADER_NAMES.slice(0, 4).join(',');
    throw fileError(file, `it names no behavior. Above the columns belong the line “${expected}” and their values.`);
  }
  const size = (cell: string) => {
    const value = parseNumber(cell);
    if (value === null) throw fileError(file, `line ${rows[at + 1].line} has “${cell}” where a filter's size belongs.`);
    return value;
  };
  return {
    behavior: unguardCell(behavior),
    filter: { interpolate: size(interpolate), stitch: size(stitch), minBout: size(minBout) },
    ...(rules && { rules: unguardCell(rules) }),
  };
}

const CLOCK = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ T_]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?Z?)?$/;
const NO_TIME = /^(0?1[-/.]0?1[-/.](19)?70( 0?0:00(:00)?| 12:00(:00)? AM)?)?$/i;

/** Spreadsheets drop the seconds and reorder the date. The video's name still has both. */
export function parseClock(cell: string, video = ''): number | undefined {
  const parts = CLOCK.exec(cell)?.slice(1);
  const written = parts && clockSeconds(parts.map((part: string | undefined) => Number(part ?? 0)));
  const named = placeVideo(video).time;
  if (written === undefined) return named || (video && NO_TIME.test(cell) ? 0 : undefined);
  return parts?.[5] === undefined && named - (named % 60) === written ? named : written;
}

/** A column of the user's own keeps its text, unless that is plainly a number. */
function ownCell(cell: string): Cell {
  if (cell === '') return null;
  return (/^-?(0|[1-9]\d{0,14})([.,]\d+)?(e[-+]\d+)?$/.test(cell) ? parseNumber(cell) : null) ?? unguardCell(cell);
}

/** A bout table or a summary table, by its column names. Columns that it does not know are kept. */
export async function readTableFile(source: ByteSource): Promise<TableFile> {
  const [file, sheets] = [source.name, await readSheets(source)];
  const columnsAt = (sheet: Table) =>
    findHeader(sheet, (cells) => cells.some((cell) => /^(is|time)_behavior$/.test(columnKey(cell))));
  const table = sheets.find((sheet) => columnsAt(sheet) >= 0) ?? sheets[0];
  const at = columnsAt(table);
  if (at < 0)
    throw fileError(
      file,
      'it is neither a bout table nor a summary table: it has no column “is_behavior” or “time_behavior”.',
    );
  const columns = table.rows[at].cells.map((name) => {
    const isOurs =
      NUMBERS.has(columnKey(name)) ||
      TEXTS.has(columnKey(name)) ||
      /^(_stats|latency_|(not_)?behavior_dist)/.test(columnKey(name));
    return isOurs ? columnKey(name) : unguardCell(name);
  });
  const kind = columns.includes('is_behavior') ? 'bouts' : 'summaries';
  const lacking = REQUIRED[kind].find((name) => !columns.includes(name));
  if (lacking) throw fileError(file, `it has no column “${lacking}”.`);
  const twice = columns.find((name, i) => name && columns.indexOf(name) !== i);
  if (twice) throw fileError(file, `it has two columns called “${twice}”. Remove one.`);
  // A workbook of ours has these lines on a sheet of their own.
  const others = sheets.filter((sheet) => sheet !== table).flatMap(({ rows }) => rows.slice(0, 2));
  const header = readHeader([...others, ...table.rows.slice(0, at)], file);

  const videoAt = columns.indexOf('video_name');
  const clocks = new Map<string, string>();
  const readers = columns.map((name): [string, (cell: string, cells: string[]) => Cell | undefined] => {
    const check = NUMBERS.get(name);
    if (check) {
      const [expected, passes] = check;
      return [
        expected,
        (cell) => {
          const value = table.separator === ',' && THOUSANDS.test(cell) ? null : parseNumber(cell);
          return value === null || !passes(value) ? undefined : Number.isNaN(value) ? null : value;
        },
      ];
    }
    if (name === 'video_name') return ["the video's name", (cell) => unguardCell(cell) || undefined];
    if (name !== 'time') return ['', name === 'exp_prefix' ? unguardCell : ownCell];
    return [
      'a time such as 2024-03-05 23:48:30',
      (cell, cells) => {
        const key = `${cell}\n${cells[videoAt]}`;
        const seconds = clocks.has(key) ? undefined : parseClock(cell, cells[videoAt]);
        if (seconds !== undefined) clocks.set(key, formatClock(seconds));
        return clocks.get(key);
      },
    ];
  });
  const rows = table.rows.slice(at + 1).map(({ cells, line }) => {
    if (cells.length > columns.length)
      throw fileError(file, `line ${line} has ${cells.length} cells, and there are ${columns.length} columns.`);
    return readers.map(([expected, read], i) => {
      const cell = read(cells[i] ?? '', cells);
      if (cell !== undefined) return cell;
      const found = cells[i] ? `“${cells[i]}”` : 'nothing';
      throw fileError(file, `line ${line} has ${found} under “${columns[i]}”, where ${expected} belongs.`);
    });
  });
  return { kind, header, columns, rows };
}
