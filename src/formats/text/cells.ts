/** What a spreadsheet would run as a formula, behind any apostrophes that guard it. */
const FORMULA = /^'*[=+\-@\t\r]/;

/** A user's text as a CSV cell: quoted where it must be, and behind an apostrophe if it looks like a formula. */
export function textCell(text: string): string {
  const guarded = FORMULA.test(text) ? `'${text}` : text;
  return /[",;|\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** Takes off the apostrophe that `textCell` added. */
export function unguardCell(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** For text from a file that needs no guards, so that `unguardCell` leaves its own apostrophe alone. */
export const asGuarded = (text: string): string => (unguardCell(text) === text ? text : `'${text}`);

export const namesTotal = (cell: string): boolean => /^(grand )?totals?:?$/i.test(cell);

/** Whether a cell names a row that someone added below the data to sum it up. */
export const namesSummary = (cell: string): boolean => namesTotal(cell) || /^(sum|mean|average):?$/i.test(cell);

/** A column's name as `snake_case`, however its words were joined. */
export const columnKey = (name: string): string => name.toLowerCase().replace(/[\s_-]+/g, '_');
