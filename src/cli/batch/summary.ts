import { textCell } from '../../formats/text/cells.ts';
import type { Outcome } from './batch.ts';

const COLUMNS = ['input', 'status', 'files', 'frames', 'animals', 'fps', 'behavior', 'behavior_frames', 'message'];

/** Work that was skipped is listed as done, so the table does not depend on how the work was split up. */
function rowsOf(outcome: Outcome): (string | number)[][] {
  const { path } = outcome.input;
  if ('problem' in outcome) return [[path, outcome.status, '', '', '', '', '', '', outcome.problem]];
  const { files, frames, animals = '', fps, behaviors, notices } = outcome.result;
  const recording = [path, 'done', files.join('; '), frames, animals, fps];
  if (behaviors.length === 0) return [[...recording, '', '', notices.join(' ')]];
  return behaviors.map((behavior) => [...recording, behavior.name, behavior.frames, notices.join(' ')]);
}

/** A row for each recording and behavior, or for each video that was tracked, in the list's order. */
export function summaryCsv(outcomes: readonly Outcome[]): string {
  const rows = [COLUMNS, ...outcomes.flatMap(rowsOf)];
  return rows.map((row) => `${row.map((cell) => (typeof cell === 'string' ? textCell(cell) : cell))}\n`).join('');
}
