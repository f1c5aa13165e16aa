import { fileError } from '../../core/errors.ts';
import type { Collector } from '../labels/collector.ts';
import { readMapped, type TableKind, tableUnder } from '../tables/read-table.ts';
import type { Table } from '../text/table.ts';

export const MABE_COLUMNS = ['agent_id', 'target_id', 'action', 'start_frame', 'stop_frame'];

const patternOf = (column: string) => new RegExp(`^${column.replace('_', '[_ ]')}$`);

/** Annotations, with mice as numbers from 1, or a submission, with "mouse1" and "self". The stop is exclusive. */
export function readMabeLabels(sheet: Table, collector: Collector): TableKind | undefined {
  const table = tableUnder(sheet, (cells) =>
    MABE_COLUMNS.every((name) => cells.some((cell) => patternOf(name).test(cell))),
  );
  if (!table) return undefined;
  const [subject, target, behavior, start, end, recording] = [...MABE_COLUMNS, 'video_id'].map((name) =>
    table.find(patternOf(name)),
  );
  for (const { cells, line } of table.rows) {
    for (const at of [table.indexOf(subject), table.indexOf(target)]) {
      const number = /^(?:mouse)?(\d+)(?:[.,]0+)?$/i.exec(cells[at] ?? '')?.[1];
      if (number === '0')
        throw fileError(
          collector.file,
          `line ${line} has mouse 0, and MABe counts mice from 1. Correct it, or name its columns (--subject-column).`,
        );
      if (number) cells[at] = `mouse${number}`;
      else if (!/^(self)?$/i.test(cells[at] ?? '')) {
        throw fileError(
          collector.file,
          `line ${line}: “${cells[at]}” is no mouse. Write a number, “mouse2” or “self”.`,
        );
      }
    }
  }
  if (recording === '') collector.recording({ unit: 'frames' });
  readMapped(table, { subject, target, behavior, start, end, recording }, collector);
  return { format: 'mabe-annotation', absence: 'none' };
}
