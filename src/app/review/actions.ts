import { useLayoutEffect } from 'react';
import type { BoutRef } from '../../core/bouts/bout.ts';
import type { Behavior } from '../../core/labels/behavior.ts';

/** What the Review screen's keys do. Each view has its own, so the commands can be listed without loading any. */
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

const offered = new Set<ReviewActions>();

export const reviewActions = (): ReviewActions => Object.assign({}, ...offered);

export const reviewBlocked = (action: keyof ReviewActions): string | undefined =>
  reviewActions()[action] ? undefined : 'That does nothing in this view.';

/** Offers actions for as long as a view is on screen. */
export function useReviewActions(actions: ReviewActions): void {
  useLayoutEffect(() => {
    offered.add(actions);
    return () => void offered.delete(actions);
  }, [actions]);
}
