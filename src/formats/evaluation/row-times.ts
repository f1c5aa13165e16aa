import { fileError } from '../../core/errors.ts';
import { checkLimit, limits } from '../limits.ts';
import type { Sheet } from '../text/sheets.ts';
import { parseNumber } from '../text/table.ts';

/** Rows go by their time and not by their order, so a stretch that a table skips is a gap. */
export interface RowTimes {
  /** What `first` and `step` are in. A table with no column of times has only its rows. */
  unit: 'seconds' | 'frames' | 'rows';
  first: number;
  step: number;
  /** For each row, how many steps after the first it lies. */
  places: Int32Array;
  length: number;
}

/** Times are rounded, so the step is the mean of the gaps that are about as long as the usual one. */
function usualStep(gaps: Float64Array): number {
  const middle = gaps.toSorted()[(gaps.length - 1) >> 2] ?? 1;
  const usual = gaps.filter((gap) => gap < 1.5 * middle && gap > middle / 1.5);
  return usual.reduce((sum, gap) => sum + gap, 0) / usual.length || 1;
}

export function layOutRows(rows: Sheet['rows'], columns: { seconds: number; frames: number }, file: string): RowTimes {
  const unit = columns.seconds >= 0 ? 'seconds' : columns.frames >= 0 ? 'frames' : 'rows';
  const times = Float64Array.from(rows, ({ cells, line }, i) => {
    if (unit === 'rows') return i;
    const cell = cells[columns[unit]] ?? '';
    const time = parseNumber(cell) ?? NaN;
    if (!(time >= 0 && time < Infinity))
      throw fileError(file, `line ${line} has “${cell}” where a number of ${unit} belongs.`);
    return time;
  });
  const order = Int32Array.from(times.keys()).sort((a, b) => times[a] - times[b] || a - b);
  const gaps = Float64Array.from(order.subarray(1), (row, i) => times[row] - times[order[i]]);
  const twice = gaps.indexOf(0);
  if (twice >= 0) {
    const lines = `lines ${rows[order[twice]].line} and ${rows[order[twice + 1]].line}`;
    throw fileError(file, `${lines} are about the same time. Give each video, and each animal, a file of its own.`);
  }
  const step = usualStep(gaps);
  const places = new Int32Array(rows.length);
  let place = 0;
  gaps.forEach((gap, i) => (places[order[i + 1]] = place += Math.max(1, Math.round(gap / step))));
  checkLimit(file, place + 1, limits.frames, 'steps of time');
  return { unit, first: times[order[0]], step, places, length: place + 1 };
}
