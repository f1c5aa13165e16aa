import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import type { Annotation } from '../../core/mapping/annotations.ts';
import { checkLimit, limits } from '../limits.ts';
import { namesTotal, unguardCell } from '../text/cells.ts';
import { readSheets } from '../text/sheets.ts';
import { findHeader, parseNumber } from '../text/table.ts';

const COLUMNS = [['behavior', 'behaviour'], ['beginning'], ['end']];

const columnsIn = (cells: string[]) => COLUMNS.map((names) => cells.findIndex((cell) => names.includes(cell)));

/** basty's annotations: a row for each bout, in frames, without its end. They stay in the file's order. */
export async function readBastyAnnotations(source: ByteSource): Promise<Annotation[]> {
  const file = source.name;
  for (const sheet of await readSheets(source)) {
    const header = findHeader(sheet, (cells) => !columnsIn(cells).includes(-1));
    if (header < 0) continue;
    const columns = columnsIn(sheet.rows[header].cells.map((cell) => cell.toLowerCase()));
    const rows = sheet.rows.slice(header + 1);
    if (namesTotal(rows.at(-1)?.cells[columns[0]] ?? '')) rows.pop();
    if (rows.length === 0) throw fileError(file, 'it has a header but no annotations.');
    checkLimit(file, rows.length, limits.bouts, 'bouts');
    const annotations = rows.map(({ cells, line }) => {
      const [behavior, ...bounds] = columns.map((column) => cells.at(column) ?? '');
      if (!behavior) throw fileError(file, `line ${line} names no behavior.`);
      const [start, end] = bounds.map((cell, i) => {
        const frame = parseNumber(cell);
        // "1,000" and "1.000" would pass for frame 1.
        const grouped = /^[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
        if (frame !== null && !grouped && Number.isInteger(frame) && frame >= 0 && frame <= limits.frames) return frame;
        const name = i === 0 ? 'Beginning' : 'End';
        throw fileError(
          file,
          `on line ${line}, ${name} is “${cell.slice(0, 40)}”. It must be a frame number, in digits alone.`,
        );
      });
      if (end < start) throw fileError(file, `on line ${line}, the bout ends before it begins.`);
      return { behavior: unguardCell(behavior), start, end };
    });
    checkLimit(file, new Set(annotations.map(({ behavior }) => behavior)).size, limits.behaviors, 'behaviors');
    return annotations;
  }
  throw fileError(file, 'it has no header with the columns Behavior, Beginning and End.');
}
