import { ChevronLeft, ChevronRight } from 'lucide-react';
import { formatCount } from '../../core/words.ts';
import { Button } from '../ui/Button.tsx';
import { useRemembered } from './remembered.ts';

interface Paging {
  /** From 0. */
  page: number;
  pages: number;
  setPage: (page: number) => void;
}

export function usePaging(name: string, pages: number): Paging {
  const [page, setPage] = useRemembered(`page of ${name} (${pages})`, 0);
  return { page, pages, setPage };
}

/** Nothing while there is one page. */
export function Pager({ page, pages, setPage }: Paging) {
  if (pages <= 1) return null;
  return (
    <div className="pager row" role="group" aria-label="Pages">
      <Button
        look="quiet"
        icon={<ChevronLeft size={15} />}
        aria-label="Previous page"
        onClick={() => setPage((page + pages - 1) % pages)}
      />
      <span className="muted digits" aria-live="polite">{`${formatCount(page + 1)} of ${formatCount(pages)}`}</span>
      <Button
        look="quiet"
        icon={<ChevronRight size={15} />}
        aria-label="Next page"
        onClick={() => setPage((page + 1) % pages)}
      />
    </div>
  );
}
