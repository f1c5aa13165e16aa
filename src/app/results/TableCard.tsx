import { useState } from 'react';
import { type Cell, isMissing, type Table } from '../../core/table.ts';
import { formatCount } from '../../core/words.ts';
import { Button } from '../ui/Button.tsx';
import { Card, type CardProps, SaveButton } from './Card.tsx';
import { saveTable } from './saving.ts';

const PAGE = 100;

const decimals = new Intl.NumberFormat('en-US', { maximumFractionDigits: 3 });

function cellText(cell: Cell, missing: string): string {
  if (isMissing(cell)) return missing;
  if (typeof cell !== 'number') return String(cell);
  return cell !== 0 && Math.abs(cell) < 0.001 ? cell.toExponential(1) : decimals.format(cell);
}

interface Props extends CardProps {
  table: Table;
  /** What a click on a cell does, for the cells that lead somewhere. */
  opens?: (row: number, column: string) => (() => void) | undefined;
  /** What stands for a missing value. */
  missing?: string;
}

export function TableCard({ table, opens, missing = '–', controls, ...card }: Props) {
  const [shown, setShown] = useState(PAGE);
  const { columns, rows } = table;
  const page = rows.slice(0, shown);
  const aligns = columns.map((_, c) => (page.some((row) => typeof row[c] === 'number') ? 'number' : undefined));
  const buttons = (
    <>
      {controls}
      <SaveButton format="CSV" save={() => saveTable(table, 'csv')} />
      <SaveButton format="xlsx" save={() => saveTable(table, 'xlsx')} />
    </>
  );
  return (
    <Card {...card} controls={buttons}>
      <div className="table-scroll" tabIndex={0}>
        <table className="table">
          <thead>
            <tr>
              {columns.map((column, c) => (
                <th key={c} scope="col" className={aligns[c]}>
                  {column}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {page.map((row, r) => (
              <tr key={r}>
                {row.map((cell, c) => {
                  const [open, text] = [opens?.(r, columns[c]), cellText(cell, missing)];
                  return (
                    <td key={c} className={aligns[c]}>
                      {open ? <button onClick={open}>{text}</button> : text}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length > shown && (
          <Button look="quiet" onClick={() => setShown(shown * 3)}>
            {`Show more of the ${formatCount(rows.length)} rows`}
          </Button>
        )}
      </div>
    </Card>
  );
}
