/** Null and NaN are missing. */
export type Cell = string | number | boolean | null;

/** Figures for people to take away. It is plain data, so that a worker can send it. */
export interface Table {
  /** Names its file and its sheet. */
  name: string;
  columns: readonly string[];
  rows: readonly (readonly Cell[])[];
}

/** A table with a row per item, and a column per entry of `columns`: its name, and how to get its cell. */
export function tableOf<T>(name: string, items: readonly T[], columns: readonly [string, (item: T) => Cell][]): Table {
  return {
    name,
    columns: columns.map(([column]) => column),
    rows: items.map((item) => columns.map(([, cell]) => cell(item))),
  };
}

export const isMissing = (cell: Cell): boolean => cell === null || Number.isNaN(cell);
