import type { BoutRef } from '../../core/bouts/bout.ts';
import { offeredActions } from '../commands/offered-actions.ts';

/** What the Discover screen's keys do. */
export interface DiscoverActions {
  stepCluster?(direction: 1 | -1): void;
  zoom?(factor: number): void;
  fit?(): void;
  turnPage?(direction: 1 | -1): void;
  name?(): void;
  /** The gallery's chosen tile. */
  bout?(): BoutRef | undefined;
}

export const { current: discoverActions, useOffer: useDiscoverActions } = offeredActions<DiscoverActions>();
