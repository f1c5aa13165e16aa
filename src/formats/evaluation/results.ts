import { fileError } from '../../core/errors.ts';
import { unguardCell } from '../text/cells.ts';
import type { Sheet } from '../text/sheets.ts';
import { parseNumber } from '../text/table.ts';
import { belowHeader } from './columns.ts';
import { layOutRows, type RowTimes } from './row-times.ts';

const MAX_LABELS = 200;

const ROLES = {
  truth: ['gt', 'ground truth', 'truth', 'true label', 'y true'],
  predicted: ['predicted', 'prediction', 'pred', 'predicted label', 'y pred'],
  seconds: ['second', 'seconds', 'time', 'time s'],
  frames: ['frame'],
  video: ['vid num', 'video', 'recording'],
  block: ['block'],
};

type Row = Sheet['rows'][number];

/** The cells of one column, each as an index into the different texts that it has; -1 where there is none. */
export interface LabelColumn {
  texts: { text: string; line: number }[];
  codes: Int16Array;
}

/** One video's results, by row. */
export interface ResultTable extends RowTimes {
  file: string;
  name: string;
  lines: Int32Array;
  truth: LabelColumn;
  predicted?: LabelColumn;
  /** Every other column. `problem` says why it cannot be a label's probabilities. */
  scores: { name: string; values: Float32Array; problem?: string }[];
}

export const isResultHeader = (keys: string[]): boolean =>
  keys.length > 1 && ROLES.truth.some((key) => keys.includes(key));

export function checkLabelCount(file: string, count: number): void {
  if (count > MAX_LABELS) throw fileError(file, `it has more than ${MAX_LABELS} different labels, which is the limit.`);
}

const UNLABELED = /^(|NA|N\/A|#N\/A|<NA>|NaN|nan|NULL|null)$/;

function labelColumn(rows: readonly Row[], column: number, file: string): LabelColumn {
  const texts: LabelColumn['texts'] = [];
  const known = new Map<string, number>();
  const codes = Int16Array.from(rows, ({ cells, line }) => {
    const cell = cells[column] ?? '';
    if (!known.has(cell))
      known.set(cell, UNLABELED.test(cell) ? -1 : texts.push({ text: unguardCell(cell), line }) - 1);
    checkLabelCount(file, texts.length);
    return known.get(cell) ?? -1;
  });
  return { texts, codes };
}

/** Rounding may leave a probability a little over 1. */
const MAX_PROBABILITY = 1.001;

function scoreColumn(rows: readonly Row[], column: number, name: string): ResultTable['scores'][number] {
  const values = new Float32Array(rows.length);
  for (const [i, { cells, line }] of rows.entries()) {
    const cell = cells[column] ?? '';
    const value = cell.endsWith('%') ? (parseNumber(cell.slice(0, -1).trim()) ?? -1) / 100 : (parseNumber(cell) ?? -1);
    if (value < 0 || value > MAX_PROBABILITY)
      return {
        name,
        values: new Float32Array(),
        problem: `line ${line} has “${cell}” for “${name}”. A probability lies from 0 to 1.`,
      };
    values[i] = value;
  }
  return { name, values };
}

function byVideo(rows: readonly Row[], column: number): Map<string, Row[]> {
  const videos = new Map<string, Row[]>();
  for (const row of rows) {
    const cell = unguardCell(row.cells[column] ?? '');
    const name = /^\d+([.,]0+)?$/.test(cell) ? `video_${String(parseInt(cell)).padStart(2, '0')}` : cell;
    if (!videos.has(name)) videos.set(name, []);
    videos.get(name)?.push(row);
  }
  return videos;
}

const stemOf = (file: string) => (file.split(/[/\\]/).at(-1) ?? file).replace(/\.[a-z]\w{1,3}(\.gz)?$/i, '');

/** The videos of a file of results. A file of one is named after the file, and the others after their video or sheet. */
export function resultsIn(sheets: readonly Sheet[], file: string): ResultTable[] {
  const tables = sheets.flatMap((sheet) => {
    const table = belowHeader(sheet, isResultHeader);
    if (!table) return [];
    const { names, keys, body } = table;
    const twice = keys.findIndex((key, i) => key !== '' && keys.indexOf(key) < i);
    if (twice >= 0) throw fileError(file, `it has two columns called “${names[twice]}”. Remove one.`);
    const long = body.find(({ cells }) => cells.length > keys.length);
    if (long)
      throw fileError(file, `line ${long.line} has more cells than the header. Check its separators and commas.`);
    const columnOf = (role: keyof typeof ROLES) =>
      ROLES[role].map((key) => keys.indexOf(key)).find((at) => at >= 0) ?? -1;
    const taken = (Object.keys(ROLES) as (keyof typeof ROLES)[]).map(columnOf);
    const others = [...keys.keys()].filter((column) => keys[column] !== '' && !taken.includes(column));
    const videos = byVideo(body, columnOf('video'));
    const nameless = videos.size > 1 && videos.get('')?.[0];
    if (nameless)
      throw fileError(file, `line ${nameless.line} does not say which video it is about. Fill it in, or remove it.`);
    return [...videos].map(([video, rows]): ResultTable => ({
      file,
      name: videos.size > 1 ? stemOf(video) : (sheet.name ?? ''),
      lines: Int32Array.from(rows, ({ line }) => line),
      ...layOutRows(rows, { seconds: columnOf('seconds'), frames: columnOf('frames') }, file),
      truth: labelColumn(rows, columnOf('truth'), file),
      predicted: columnOf('predicted') < 0 ? undefined : labelColumn(rows, columnOf('predicted'), file),
      scores: others.map((column) => scoreColumn(rows, column, names[column])),
    }));
  });
  if (tables.length === 0)
    throw fileError(
      file,
      'it is not a table of results, which has rows below the columns second, gt, predicted and one per label.',
    );
  return tables.length === 1 ? [{ ...tables[0], name: stemOf(file) }] : tables;
}
