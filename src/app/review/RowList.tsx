import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useEffect, useRef } from 'react';

const ROW_HEIGHT = 26;

interface Props {
  label: string;
  count: number;
  /** -1 for none. It is kept in view. */
  current: number;
  onChoose(index: number): void;
  children(index: number): ReactNode;
}

/** A long list of one-line rows. The up and down keys move through it, so it is one stop for Tab. */
export function RowList({ label, count, current, onChoose, children }: Props) {
  const scroller = useRef<HTMLElement>(null);
  const rows = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    scrollPaddingEnd: 3 * ROW_HEIGHT,
    scrollPaddingStart: ROW_HEIGHT,
  });
  useEffect(() => void (current >= 0 && rows.scrollToIndex(current)), [rows, current]);
  return (
    <nav ref={scroller} className="row-list" aria-label={label} tabIndex={0}>
      <div style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => (
          <button
            key={index}
            tabIndex={-1}
            aria-current={index === current}
            style={{ top: start, height: ROW_HEIGHT }}
            onClick={() => onChoose(index)}
          >
            {children(index)}
          </button>
        ))}
      </div>
    </nav>
  );
}
