import type { Interval } from '../tracks/interval.ts';
import type { Subject } from '../tracks/subject.ts';
import type { Track } from '../tracks/track.ts';
import type { Correction } from './corrections.ts';

/** A remark on a range of frames. It is never used in training. */
export interface Note extends Interval {
  readonly tag: string;
  readonly color: string;
  readonly description?: string;
  /** Left out for a note about the whole recording. */
  readonly animal?: number;
}

/** By behavior, then subject. Maps, because a behavior may be called anything, "__proto__" included. */
export type Tracks = ReadonlyMap<string, ReadonlyMap<Subject, Track>>;

/** All that people have said about one recording. Animals are the pose file's own, before `corrections`. */
export interface Labels {
  readonly tracks: Tracks;
  readonly notes: readonly Note[];
  readonly corrections: readonly Correction[];
}

export interface NamedTrack {
  behavior: string;
  subject: Subject;
  track: Track;
}

export const NO_LABELS: Labels = { tracks: new Map(), notes: [], corrections: [] };

const NO_TRACK: Track = [];

export function trackOf(tracks: Tracks, behavior: string, subject: Subject): Track {
  return tracks.get(behavior)?.get(subject) ?? NO_TRACK;
}

export function listTracks(tracks: Tracks): NamedTrack[] {
  return [...tracks].flatMap(([behavior, bySubject]) =>
    [...bySubject].map(([subject, track]) => ({ behavior, subject, track })),
  );
}

/** Replaces some tracks and shares the rest. Empty tracks are left out. */
export function withTracks(tracks: Tracks, replacements: Iterable<NamedTrack>): Tracks {
  const next = new Map(tracks);
  for (const { behavior, subject, track } of replacements) {
    const bySubject = new Map(next.get(behavior));
    if (track.length > 0) bySubject.set(subject, track);
    else bySubject.delete(subject);
    if (bySubject.size > 0) next.set(behavior, bySubject);
    else next.delete(behavior);
  }
  return next;
}

export const toTracks = (list: Iterable<NamedTrack>): Tracks => withTracks(new Map(), list);

/** Equal for notes that say the same. */
export function noteKey({ start, end, tag, color, description, animal }: Note): string {
  return JSON.stringify([start, end, tag, color, description ?? '', animal ?? null]);
}

export function isBlank(labels: Labels): boolean {
  return labels.tracks.size === 0 && labels.notes.length === 0 && labels.corrections.length === 0;
}
