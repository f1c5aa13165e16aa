import type { Mark, Track } from '../tracks/track.ts';

/** The mark of a frame that has no label of its own, in a track that was declared fully labeled. */
export const IMPLIED: Mark = { present: false, origin: 'implied' };

export const isImplied = ({ present, origin }: Mark): boolean => !present && origin === IMPLIED.origin;

/** How far a track goes from frame 0 without an unknown frame. */
export function knownUpTo(track: Track): number {
  let reached = 0;
  for (const { start, end } of track) {
    if (start > reached) break;
    reached = end;
  }
  return reached;
}
