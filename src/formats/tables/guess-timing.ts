import { wordsOf } from './column-names.ts';
import type { Columns } from './columns.ts';
import type { ColumnMapping, TimeUnit } from './mapping.ts';
import { isClock, isTime, roughTime, thousandsMark } from './times.ts';

const NAMED_UNITS: [RegExp, TimeUnit][] = [
  [/\b(ms|msec|milliseconds)\b/, 'milliseconds'],
  [/\b(min|minutes)\b(?! s)/, 'minutes'],
  [/\b(s|secs?|seconds?)\b/, 'seconds'],
  [/frame|index|idx/, 'frames'],
  [/time|^t\b/, 'seconds'],
];

interface Timing {
  mapping: Pick<ColumnMapping, 'unit' | 'firstFrame' | 'endIncluded'>;
  doubts: string[];
  problem?: string;
}

function guessUnit(
  table: Columns,
  { start, end, layout }: ColumnMapping,
): { unit: TimeUnit; doubt?: string; problem?: string } {
  const cells = [start, end].flatMap((name) => (name ? table.cells(name) : [])).filter(isTime);
  const clocks = cells.filter(isClock);
  if (clocks.length > 0) {
    const long = clocks.filter((cell) => cell.split(':').length === 3);
    const isUnclear = long.length > 1 && long.every((cell) => cell.endsWith(':00'));
    const problem = `its times, such as “${long.at(-1)}”, all end in :00, as when a spreadsheet takes mm:ss for hours and minutes. Set the unit to mm:ss or h:mm:ss (--unit).`;
    return { unit: long.length > 0 ? 'h:mm:ss' : 'mm:ss', ...(isUnclear && { problem }) };
  }
  const named = NAMED_UNITS.find(([words]) => words.test(wordsOf(start)) || words.test(wordsOf(end)));
  if (named) return { unit: named[1] };
  if (start === '' || (layout === 'frames' && /^(column|unnamed)/i.test(start))) return { unit: 'frames' };
  const isWhole = cells.every((cell) => !/[.,]/.test(cell));
  if (isWhole)
    return { unit: 'frames', doubt: 'Its times are whole numbers with no unit, and are taken as frames (--unit).' };
  const mayBeGrouped =
    cells.some((cell) => /^\d+$/.test(cell)) && cells.every((cell) => /^\d{1,3}([.,]\d{3})*$/.test(cell));
  const problem = `“${cells.find((cell) => /[.,]/.test(cell))}” may be seconds, or frames with a thousands separator. Set the unit (--unit).`;
  return {
    unit: 'seconds',
    doubt: 'Its times have decimals and no unit, and are taken as seconds (--unit).',
    ...(mayBeGrouped && thousandsMark(cells, true, table.separator) && { problem }),
  };
}

/** Whether the rows themselves show that the end frame is included. Undefined where they do not tell. */
function showsEndIncluded(table: Columns, { start, end, duration }: ColumnMapping): boolean | undefined {
  if (/\blast\b|inclusive/.test(wordsOf(end))) return true;
  const [starts, ends, lengths] = [start, end, duration].map((name) => table.cells(name).map(roughTime));
  for (const extra of [0, 1])
    if (lengths.every((length, i) => length === ends[i] - starts[i] + extra)) return extra === 1;
  if (starts.some((first, i) => first === ends[i])) return true;
  const gaps = starts.slice(1).map((first, i) => first - ends[i]);
  const isTiled = gaps.length > 1 && !gaps.includes(0) && gaps.filter((gap) => gap === 1).length > gaps.length / 2;
  return isTiled || undefined;
}

/** The unit of a table's times, and how its frames are counted. */
export function guessTiming(table: Columns, mapping: ColumnMapping, given: Partial<ColumnMapping>): Timing {
  const { unit, doubt, problem } = given.unit ? { unit: given.unit } : guessUnit(table, mapping);
  const doubts = doubt ? [doubt] : [];
  let { firstFrame, endIncluded } = mapping;
  if (unit === 'frames' && mapping.layout === 'bouts' && mapping.end !== '' && given.endIncluded === undefined) {
    endIncluded = showsEndIncluded(table, mapping) ?? false;
    doubts.push(
      `The frame in “${mapping.end}” is taken as ${endIncluded ? 'the last of its bout' : 'the first after its bout'} (--end-frame).`,
    );
  }
  if (unit === 'frames' && mapping.layout === 'frames' && given.firstFrame === undefined) {
    const frames = table.cells(mapping.start).map(roughTime);
    if (frames[0] === 1 && !frames.includes(0) && frames.every((frame, i) => !(frame > frames[i - 1] + 1))) {
      firstFrame = 1;
      doubts.push('Its frames run on from 1, which is taken as the first frame (--first-frame).');
    }
    if (mapping.start === '')
      doubts.push('It has no column of frames, so its rows are taken as frames 0, 1, 2 and so on.');
  }
  return { mapping: { unit, firstFrame, endIncluded }, doubts, problem };
}
