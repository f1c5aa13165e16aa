import type { BoutRef } from '../../core/bouts/bout.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import { offeredActions } from '../commands/offered-actions.ts';

/** What the Review screen's keys do. */
export interface ReviewActions {
  accept?(): unknown;
  reject?(): unknown;
  skip?(): unknown;
  skipPage?(): unknown;
  change?(): unknown;
  reverse?(): unknown;
  behavior?(behavior: Behavior): unknown;
  trim?(edge: 'start' | 'end'): unknown;
  untrim?(): unknown;
  mark?(): unknown;
  markAll?(): unknown;
  play?(): unknown;
  step?(frames: number): unknown;
  move?(direction: 1 | -1): unknown;
  speed?(direction: 1 | -1): unknown;
  whole?(): unknown;
  open?(): unknown;
  /** The bout that the keys act on. */
  bout?(): BoutRef | undefined;
  view?(view: 'gallery' | 'audit'): unknown;
}

export const { current: reviewActions, useOffer: useReviewActions } = offeredActions<ReviewActions>();

export const reviewBlocked = (action: keyof ReviewActions): string | undefined =>
  reviewActions()[action] ? undefined : 'That does nothing in this view.';
