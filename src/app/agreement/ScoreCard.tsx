import { useMemo } from 'react';
import type { Estimate } from '../../core/agreement/bootstrap.ts';
import { estimateText } from '../../core/agreement/words.ts';
import type { Cell, Table } from '../../core/table.ts';
import type { CardProps } from '../results/Card.tsx';
import { saveTable } from '../results/saving.ts';
import { TableCard } from '../results/TableCard.tsx';

export interface ScoreColumn<Row> {
  name: string;
  meaning?: string;
  cell: (row: Row) => Cell | Estimate;
  /** Whether a click on it opens the row's frames. */
  opens?: boolean;
}

interface Props<Row> extends CardProps {
  rows: readonly Row[];
  columns: readonly ScoreColumn<Row>[];
  /** What is saved: the same numbers, with each end of an interval in a column of its own. */
  saved: Table;
  open: (row: Row) => void;
}

const shown = (cell: Cell | Estimate): Cell => (cell !== null && typeof cell === 'object' ? estimateText(cell) : cell);

/** A table for reading, with each interval beside its value. */
export function ScoreCard<Row>({ rows, columns, saved, open, ...card }: Props<Row>) {
  const table = useMemo(
    () => ({
      name: card.title,
      columns: columns.map(({ name }) => name),
      rows: rows.map((row) => columns.map(({ cell }) => shown(cell(row)))),
    }),
    [card.title, columns, rows],
  );
  function opens(row: number, column: string) {
    const c = table.columns.indexOf(column);
    return columns[c].opens && table.rows[row][c] !== '' ? () => open(rows[row]) : undefined;
  }
  return (
    <TableCard
      {...card}
      table={table}
      missing="undefined"
      meanings={new Map(columns.flatMap(({ name, meaning }) => (meaning ? [[name, meaning]] : [])))}
      opens={opens}
      save={(format) => saveTable(saved, format)}
    />
  );
}
