import { type ReactNode, useState } from 'react';
import { formatCount } from '../../core/words.ts';
import { Button } from '../ui/Button.tsx';

const PAGE = 60;

interface RowsProps<Item> {
  label: string;
  heads: ReactNode[];
  items: readonly Item[];
  row: (item: Item) => ReactNode;
}

/** A table that shows its rows a page at a time. */
export function Rows<Item>({ label, heads, items, row }: RowsProps<Item>) {
  const [shown, setShown] = useState(PAGE);
  return (
    <div className="setup-rows">
      <table className="table" aria-label={label}>
        <thead>
          <tr>
            {heads.map((head, column) => (
              <th key={column}>{head}</th>
            ))}
          </tr>
        </thead>
        <tbody>{items.slice(0, shown).map(row)}</tbody>
      </table>
      {items.length > shown && (
        <Button look="quiet" onClick={() => setShown(2 * shown)}>
          Show more of the other {formatCount(items.length - shown)}
        </Button>
      )}
    </div>
  );
}
