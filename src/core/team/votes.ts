import { type Interval, union } from '../tracks/interval.ts';
import { paintAll, type Track, withoutOrigins } from '../tracks/track.ts';

/** What a frame without a label means, within the frames that a rater has looked through. */
export const GAP_MEANINGS = ['absent', 'unknown'] as const;

export type Gaps = (typeof GAP_MEANINGS)[number];

/** In seconds. */
export const DEFAULT_TOLERANCE = 0.25;

/** A rater's say on each frame, with their unlabeled frames in `covered` as absent. */
export function opinionOf(track: Track, covered: readonly Interval[]): Track {
  return withoutOrigins(paintAll([...covered.map(({ start, end }) => ({ start, end, present: false })), ...track]));
}

/** Frames on which the same numbers of raters say present and absent. */
export interface Votes extends Interval {
  yes: number;
  no: number;
}

/** Leaves out the frames on which nobody has a say. */
export function countVotes(opinions: readonly Track[]): Votes[] {
  const edges = opinions
    .flat()
    .flatMap(({ start, end, present }) => [
      { frame: start, present, change: 1 },
      { frame: end, present, change: -1 },
    ])
    .sort((a, b) => a.frame - b.frame);
  const votes: Votes[] = [];
  let [start, yes, no] = [0, 0, 0];
  for (const { frame, present, change } of edges) {
    if (frame > start && yes + no > 0) votes.push({ start, end: frame, yes, no });
    start = frame;
    if (present) yes += change;
    else no += change;
  }
  return votes;
}

export const framesWith = (track: Track, present: boolean): Interval[] =>
  union(track.filter((span) => span.present === present));
