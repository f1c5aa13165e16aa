import { fileError } from '../../core/errors.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import { fromFrameStates } from '../../core/tracks/track.ts';
import type { LabelFile } from '../label-file.ts';
import { findHeader, parseNumber, parseTable } from '../text/table.ts';

const TIME = /^(time|seconds?|time[ _]?(\(s\)|\[s\]|s|sec|seconds))$/;
const STATES = new Map(Object.entries({ 1: 1, true: 1, 0: 0, false: 0, '-1': -1 }));
/** Rows farther apart than this many usual steps have a gap between them, in which nothing is known. */
const MAX_STEPS = 1.5;

function stateOf(cell = ''): number | undefined {
  const value = parseNumber(cell);
  return Number.isNaN(value) ? -1 : STATES.get(value === null ? cell.toLowerCase() : String(value));
}

/** A table with a row per moment: a time in seconds, and per behavior 1, 0, or nothing for unlabeled. */
export function readSampledLabels(text: string, file: string): LabelFile {
  const table = parseTable(text);
  const at = findHeader(table, (cells) => cells.length > 1 && cells.some((cell) => TIME.test(cell)));
  if (at < 0) {
    const start = table.rows[0]?.cells.join(', ').slice(0, 60);
    throw fileError(
      file,
      `it starts with “${start}”. Expected label JSON, or a table with a column “time” in seconds and a 0/1 column per behavior.`,
    );
  }
  const header = table.rows[at].cells;
  const timeColumn = header.findIndex((cell) => TIME.test(cell.toLowerCase()));
  const rows = table.rows.slice(at + 1);
  if (rows.length < 2) throw fileError(file, 'it needs at least two rows, to tell how long each one lasts.');
  const times: number[] = [];
  for (const { cells, line } of rows) {
    const time = parseNumber(cells[timeColumn] ?? '') ?? NaN;
    if (!(time >= 0 && time > (times.at(-1) ?? -1))) {
      throw fileError(
        file,
        `line ${line} has the time “${cells[timeColumn] ?? ''}”. Times must be in seconds, and rise from row to row.`,
      );
    }
    times.push(time);
  }
  const step = Float64Array.from(times.slice(1), (time, i) => time - times[i]).sort()[(times.length - 2) >> 1];
  const ends = times.map((time, i) => (times[i + 1] - time <= MAX_STEPS * step ? times[i + 1] : time + step));

  const notices = [`Its rows are ${Number(step.toPrecision(4))} s apart, and are taken to be about animal 0.`];
  const spans: LabelFile['recordings'][number]['spans'] = [];
  const names: string[] = [];
  for (const [column, behavior] of header.entries()) {
    if (column === timeColumn || behavior === '') continue;
    const states = rows.map(({ cells }) => stateOf(cells[column]));
    const odd = rows[states.indexOf(undefined)] as (typeof rows)[number] | undefined;
    if (odd) {
      notices.push(
        `The column “${behavior}” is passed over, since line ${odd.line} has “${odd.cells[column]}” and not 0 or 1.`,
      );
      continue;
    }
    if (names.includes(behavior)) throw fileError(file, `two columns are called “${behavior}”. Rename one of them.`);
    names.push(behavior);
    for (const { start, end, present } of fromFrameStates(Int8Array.from(states as number[]))) {
      for (let [first, row] = [start, start]; row < end; row++) {
        if (row + 1 < end && ends[row] === times[row + 1]) continue;
        spans.push({ behavior, subject: animalSubject(0), start: times[first], end: ends[row], present });
        first = row + 1;
      }
    }
  }
  if (names.length === 0) throw fileError(file, 'no column holds only 0 and 1, so it has no behavior to import.');
  const recordings = [{ rate: 1, length: ends[ends.length - 1], spans, notes: [] }];
  return { format: 'sampled-table', behaviors: names.map((name) => ({ name })), recordings, notices };
}
