import { type KeyboardEvent, useMemo } from 'react';
import { byName } from '../../core/collections.ts';
import { type Cell, isMissing, type Table } from '../../core/table.ts';
import { Card, type CardProps, SaveButton } from './Card.tsx';
import { Pager, usePaging } from './Pager.tsx';
import { useRemembered } from './remembered.ts';
import { saveTable } from './saving.ts';

const PAGE = 100;

const FORMATS = [0, 1, 2, 3].map(
  (digits) => new Intl.NumberFormat('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits }),
);

/** One number of decimals for a column, so that its points line up: as few as show it exactly, and fewer when large. */
function formatOf(cells: readonly Cell[]): Intl.NumberFormat {
  const numbers = cells.filter((cell): cell is number => Number.isFinite(cell));
  const most = numbers.some((value) => Math.abs(value) >= 10) ? 2 : 3;
  const isExact = (digits: number) => numbers.every((value) => Math.abs(+value.toFixed(digits) - value) < 1e-9);
  return FORMATS[[0, 1, 2].find(isExact) ?? most];
}

function cellText(cell: Cell, format: Intl.NumberFormat, missing: string): string {
  if (isMissing(cell)) return missing;
  if (typeof cell !== 'number') return String(cell);
  const text = format.format(cell);
  return cell !== 0 && !/[1-9∞]/.test(text) ? cell.toExponential(1) : text;
}

interface Sorting {
  column: number;
  direction: 1 | -1;
}

/** Missing values come last either way. */
function orderOf({ rows }: Table, sorting: Sorting | undefined): number[] {
  const order = rows.map((_, row) => row);
  if (!sorting) return order;
  return order.sort((first, second) => {
    const [a, b] = [rows[first][sorting.column], rows[second][sorting.column]];
    if (isMissing(a) || isMissing(b)) return Number(isMissing(a)) - Number(isMissing(b));
    return sorting.direction * (typeof a === 'number' && typeof b === 'number' ? a - b : byName(String(a), String(b)));
  });
}

const MOVES = new Map([
  ['ArrowUp', [-1, 0]],
  ['ArrowDown', [1, 0]],
  ['ArrowLeft', [0, -1]],
  ['ArrowRight', [0, 1]],
]);

/** A table is one stop for Tab. The arrow keys go from button to button in it. */
function moveFocus(event: KeyboardEvent<HTMLTableElement>): void {
  const move = MOVES.get(event.key);
  const from = (event.target as Element).closest<HTMLTableCellElement>('th, td');
  if (!move || !from || event.altKey) return;
  event.preventDefault();
  let [row, column] = [(from.parentElement as HTMLTableRowElement).rowIndex, from.cellIndex];
  for (;;) {
    [row, column] = [row + move[0], column + move[1]];
    const cell = event.currentTarget.rows.item(row)?.cells.item(column);
    const button = cell?.querySelector('button');
    if (!cell || button) return button?.focus();
  }
}

interface Props extends CardProps {
  table: Table;
  /** What a click on a cell does, for the cells that lead somewhere. `row` counts in `table`, however it is sorted. */
  opens?: (row: number, column: string) => (() => void) | undefined;
  /** What stands for a missing value. */
  missing?: string;
  /** What columns mean, for their tooltips. */
  meanings?: ReadonlyMap<string, string>;
  /** For a table that is only the start of what is to be saved. */
  save?: (format: 'csv' | 'xlsx') => Promise<void>;
}

export function TableCard({
  table,
  opens,
  missing = '–',
  meanings,
  save = (format) => saveTable(table, format),
  controls,
  ...card
}: Props) {
  const { name, columns, rows } = table;
  const [sorting, setSorting] = useRemembered<Sorting | undefined>(`order of ${name}: ${columns.join()}`, undefined);
  const paging = usePaging(name, Math.ceil(rows.length / PAGE));
  const order = useMemo(() => orderOf(table, sorting), [table, sorting]);
  const shown = order.slice(paging.page * PAGE, (paging.page + 1) * PAGE);
  const looks = columns.map((_, c) => {
    const cells = shown.map((row) => rows[row][c]);
    return { align: cells.some((cell) => typeof cell === 'number') ? 'number' : undefined, format: formatOf(cells) };
  });
  function sortBy(column: number): void {
    const now = sorting?.column === column ? sorting.direction : undefined;
    setSorting(now === -1 ? undefined : { column, direction: now ? -1 : 1 });
    paging.setPage(0);
  }
  const buttons = (
    <>
      {controls}
      <Pager {...paging} />
      <SaveButton format="CSV" save={() => save('csv')} />
      <SaveButton format="xlsx" save={() => save('xlsx')} />
    </>
  );
  return (
    <Card {...card} controls={buttons}>
      <div className="table-scroll" key={paging.page}>
        <table className="table" onKeyDown={moveFocus}>
          <thead>
            <tr>
              {columns.map((column, c) => (
                <th
                  key={c}
                  scope="col"
                  className={looks[c].align}
                  aria-sort={sorting?.column !== c ? undefined : sorting.direction > 0 ? 'ascending' : 'descending'}
                >
                  <button tabIndex={c === 0 ? 0 : -1} title={meanings?.get(column)} onClick={() => sortBy(c)}>
                    {column}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((r) => (
              <tr key={r}>
                {rows[r].map((cell, c) => {
                  const [open, text] = [opens?.(r, columns[c]), cellText(cell, looks[c].format, missing)];
                  return (
                    <td key={c} className={looks[c].align}>
                      {open ? (
                        <button tabIndex={-1} onClick={open}>
                          {text}
                        </button>
                      ) : (
                        text
                      )}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length === 0 && <p className="muted">No rows.</p>}
      </div>
    </Card>
  );
}
