import { fileError } from '../../core/errors.ts';
import type { DurationRange } from '../../core/evaluation/blocks.ts';
import { unguardCell } from '../text/cells.ts';
import type { Sheet } from '../text/sheets.ts';
import { parseNumber } from '../text/table.ts';
import { belowHeader, keyOf } from './columns.ts';
import { checkLabelCount, isResultHeader } from './results.ts';

export interface ListedLabel {
  /** As the result tables have it. */
  name: string;
  /** As it is shown. */
  fullName: string;
}

const isLabelHeader = (keys: string[]) => keys.includes('name');
const isDurationHeader = (keys: string[]) => keys.includes('start') && keys.includes('end');

const find = (sheets: readonly Sheet[], isHeader: (keys: string[]) => boolean) =>
  sheets.flatMap((sheet) => belowHeader(sheet, isHeader) ?? []).at(0);

/** Which of the two lists a file is, when it comes among result tables. */
export function kindOfList(sheets: readonly Sheet[]): 'labels' | 'durations' | undefined {
  if (find(sheets, isResultHeader)) return undefined;
  if (find(sheets, (keys) => isLabelHeader(keys) && (keys.length === 1 || keys.includes('full name')))) return 'labels';
  return find(sheets, (keys) => isDurationHeader(keys) && keys.filter(Boolean).length === 2) && 'durations';
}

/** `name,full_name`, in the order of display. */
export function labelListIn(sheets: readonly Sheet[], file: string): ListedLabel[] {
  const table = find(sheets, isLabelHeader);
  if (!table?.body.length)
    throw fileError(file, 'it is not a label list: the columns name and full_name, and a row per label.');
  checkLabelCount(file, table.body.length);
  const seen = new Set<string>();
  return table.body.map(({ cells, line }) => {
    const [name, fullName] = ['name', 'full name'].map((key) => unguardCell(cells[table.keys.indexOf(key)] ?? ''));
    if (!name) throw fileError(file, `line ${line} has no name.`);
    if (seen.has(keyOf(name))) throw fileError(file, `line ${line} lists “${name}” a second time. Remove one.`);
    seen.add(keyOf(name));
    return { name, fullName: fullName || name };
  });
}

const ENDLESS = /^\+?(inf(inity)?|∞)$/i;

/** `start,end` in seconds. An end may be `Inf`. */
export function durationsIn(sheets: readonly Sheet[], file: string): DurationRange[] {
  const table = find(sheets, isDurationHeader);
  if (!table?.body.length)
    throw fileError(file, 'it is not a list of durations: the columns start and end, in seconds.');
  // Where semicolons part the cells, a point may group thousands too.
  const ambiguous = sheets[0].separator === ';' ? /^[1-9]\d{0,2}[.,]\d{3}$/ : /^[1-9]\d{0,2},\d{3}$/;
  return table.body.map(({ cells, line }) => {
    const texts = ['start', 'end'].map((key) => cells[table.keys.indexOf(key)] ?? '');
    if (cells.length > table.keys.length || texts.some((text) => ambiguous.test(text)))
      throw fileError(file, `line ${line} has a number that could mean two things. Write numbers as 1200 or 1.2.`);
    const [start, end] = texts.map((text) => (ENDLESS.test(text) ? Infinity : (parseNumber(text) ?? NaN)));
    if (start >= 0 && start < Infinity && end >= start) return { start, end };
    throw fileError(
      file,
      `line ${line} runs from “${texts[0]}” to “${texts[1]}”. Give seconds, the smaller first; the end may be Inf.`,
    );
  });
}
