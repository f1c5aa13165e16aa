import './gallery.css';
import { type ReactNode, useEffect } from 'react';
import type { BoutRef } from '../../../core/bouts/bout.ts';
import { boutKey } from '../../../core/review/queue.ts';
import { useProject } from '../../state/project.ts';
import { theme } from '../../ui/theme.ts';
import { BoutTile } from './BoutTile.tsx';
import { holdFilms, wantFilms } from './films.ts';

export const GRID = { columns: 4, tiles: 12 };

const NONE: readonly never[] = [];

interface Props<Bout extends BoutRef> {
  /** The first dozen are shown. Keep the array the same between renders. */
  bouts: readonly Bout[];
  /** Those of the next page, which are decoded ahead. */
  next?: readonly Bout[];
  caption(bout: Bout): ReactNode;
  /** Dims a tile, and says this over it. */
  cover?(bout: Bout): ReactNode;
  /** The tile that keys act on. */
  current?: number;
  onPress?(bout: Bout, index: number): void;
}

/** A dozen bouts from any recordings, looping at once. It fills its parent; show one at a time. */
export function BoutGrid<Bout extends BoutRef>({ bouts, next = NONE, caption, cover, current, onPress }: Props<Bout>) {
  const behaviors = useProject((state) => state.behaviors);
  useEffect(holdFilms, []);
  useEffect(() => wantFilms(bouts.slice(0, GRID.tiles), next.slice(0, GRID.tiles)), [bouts, next]);
  return (
    <div className="bout-grid" role="group" aria-label="Bouts">
      {bouts.slice(0, GRID.tiles).map((bout, i) => {
        const covering = cover?.(bout);
        return (
          <button
            key={boutKey(bout)}
            aria-current={i === current}
            aria-pressed={cover && Boolean(covering)}
            onClick={() => onPress?.(bout, i)}
          >
            <BoutTile bout={bout} color={behaviors.find(({ name }) => name === bout.behavior)?.color ?? theme.signal} />
            <span className="caption row digits">{caption(bout)}</span>
            {covering && <span className="cover on-stage">{covering}</span>}
          </button>
        );
      })}
    </div>
  );
}
