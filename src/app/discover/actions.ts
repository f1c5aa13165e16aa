import { useLayoutEffect } from 'react';
import type { BoutRef } from '../../core/bouts/bout.ts';

/** What the Discover screen's keys do. The views offer them, so the commands can be listed without loading any. */
export interface DiscoverActions {
  stepCluster?(direction: 1 | -1): void;
  zoom?(factor: number): void;
  fit?(): void;
  turnPage?(direction: 1 | -1): void;
  name?(): void;
  /** The gallery's chosen tile. */
  bout?(): BoutRef | undefined;
}

const offered = new Set<DiscoverActions>();

export const discoverActions = (): DiscoverActions => Object.assign({}, ...offered);

/** Offers actions for as long as a view is on screen. */
export function useDiscoverActions(actions: DiscoverActions): void {
  useLayoutEffect(() => {
    offered.add(actions);
    return () => void offered.delete(actions);
  }, [actions]);
}
