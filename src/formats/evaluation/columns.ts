import { unguardCell } from '../text/cells.ts';
import type { Sheet } from '../text/sheets.ts';

const TITLE_ROWS = 40;

/** Names are the same whatever their case, and whether their words are joined by spaces, dashes or underscores. */
export const keyOf = (name: string): string =>
  unguardCell(name)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]+/g, ' ');

/** The rows of a sheet below the first one that `isHeader`. What comes before that is a title. */
export function belowHeader({ rows }: Sheet, isHeader: (keys: string[]) => boolean) {
  const at = rows.slice(0, TITLE_ROWS).findIndex(({ cells }) => isHeader(cells.map(keyOf)));
  if (at < 0) return undefined;
  const names = rows[at].cells;
  // Files that were joined end to end repeat the header.
  const body = rows
    .slice(at + 1)
    .filter(({ cells }) => cells.length !== names.length || cells.some((cell, i) => cell !== names[i]));
  return { names: names.map(unguardCell), keys: names.map(keyOf), body };
}
