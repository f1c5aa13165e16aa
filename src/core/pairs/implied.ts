import type { Mark, Track } from '../tracks/track.ts';

/** The mark of a frame that has no label of its own, in a track that was declared fully labeled. */
export const IMPLIED: Mark = { present: false, origin: 'implied' };

export const isImplied = ({ present, origin }: Mark): boolean => !present && origin === IMPLIED.origin;

const reaches = new WeakMap<Track, number>();

/** How far a track goes from frame 0 without an unknown frame. */
export function knownUpTo(track: Track): number {
  let reached = reaches.get(track);
  if (reached !== undefined) return reached;
  reached = 0;
  for (const { start, end } of track) {
    if (start > reached) break;
    reached = end;
  }
  reaches.set(track, reached);
  return reached;
}
