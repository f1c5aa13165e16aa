import type { BoutRef } from '../bouts/bout.ts';
import { type EditTarget, labelRange } from '../labels/edits.ts';
import { type Labels, trackOf } from '../labels/labels.ts';
import { shownTracks } from '../pairs/mutual.ts';
import { readOrigin } from '../review/verdict.ts';
import { clip, type Interval, subtract, totalFrames, union } from '../tracks/interval.ts';
import { type Mark, paintAll, type Track } from '../tracks/track.ts';
import { countVotes, framesWith } from './votes.ts';

export const ADJUDICATED = 'adjudicated';

/** Frames in each of which one rater says present and another absent. */
export interface Dispute extends BoutRef {
  behavior: string;
  /** What each rater says within it. */
  sides: Track[];
}

/**
 * The runs of frames on which raters differ. A run counts only if someone marks a frame of it that is more than
 * `tolerance` frames from any bout of a rater who denies it: a later edge is no dispute, and a missed bout always is.
 */
export function findDisputes(opinions: readonly Track[], tolerance: number): Interval[] {
  const contested = union(countVotes(opinions).filter(({ yes, no }) => yes > 0 && no > 0));
  const nearBouts = (track: Track) =>
    union(framesWith(track, true).map(({ start, end }) => ({ start: start - tolerance, end: end + tolerance })));
  const denied = union(opinions.flatMap((track) => subtract(framesWith(track, false), nearBouts(track))));
  return contested.filter((run) => clip(denied, run).length > 0);
}

export const isAdjudicated = ({ origin }: Mark): boolean =>
  origin !== undefined && readOrigin(origin).verdict === ADJUDICATED;

/** The labels themselves say what is settled, so the work can be resumed anywhere, and undo opens a dispute again. */
export function isSettled(projectTrack: Track, { start, end }: Interval): boolean {
  return subtract([{ start, end }], clip(projectTrack, { start, end }).filter(isAdjudicated)).length === 0;
}

export function takeSide(labels: Labels, target: EditTarget, side: Track, origin: string): Labels {
  return side.reduce((next, span) => labelRange(next, target, span, { present: span.present, origin }), labels);
}

/**
 * Settles a dispute with what the project's labels say there; its frames without a label become absent. What was
 * labeled since `before` belongs to the verdict too, also where it reaches beyond the dispute.
 */
export function keepEdit(
  labels: Labels,
  target: EditTarget,
  { start, end }: Interval,
  origin: string,
  before: Track,
): Labels {
  const mutual = target.mutual?.map((name) => ({ name, mutual: true })) ?? [];
  const track = trackOf(shownTracks(labels, mutual), target.behavior, target.subject);
  const drawn = [true, false].flatMap((present) =>
    subtract(
      track.filter((span) => span.present === present),
      framesWith(before, present),
    ),
  );
  const side = paintAll([{ start, end, present: false }, ...clip(track, { start, end }), ...drawn]);
  return takeSide(labels, target, side, origin);
}

/** A side in a word or two. */
export function describeSide(side: Track, { start, end }: Interval): string {
  const share = totalFrames(framesWith(side, true)) / (end - start);
  if (side.length === 0) return 'not labeled';
  return share === 1 ? 'yes' : share === 0 ? 'no' : `${Math.min(99, Math.ceil(100 * share))}% yes`;
}
