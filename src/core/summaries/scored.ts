import type { BoutRef } from '../bouts/bout.ts';
import { clip, type Interval, singleFrames, subtract, union } from '../tracks/interval.ts';
import type { Subject } from '../tracks/subject.ts';
import { boutsOf, type Track } from '../tracks/track.ts';
import { piecesIn, type Spans, toSpans } from './spans.ts';

/** A track, ready to be summed. It may be of anything that is on or off: a behavior, a zone, a cluster. */
export interface ScoredTrack {
  behavior: string;
  /** Each of its frames is an event, and has no duration. */
  isPoint: boolean;
  bouts: Spans;
  unknown: Spans;
  /** Only the bouts were marked, so the time in which it was looked for is not known. */
  onlyBouts: boolean;
}

export interface ScoredSubject {
  subject: Subject;
  name: string;
  /** Two animals' mutual behaviors are listed apart from what the first does to the second. */
  isMutual?: boolean;
  tracks: ScoredTrack[];
}

/** Plain data, so that a worker can send it. */
export interface ScoredRecording {
  id: string;
  frames: number;
  fps: number;
  tags: ReadonlyMap<string, string>;
  /** Their names in the pose file. */
  animals?: readonly string[];
  subjects: ScoredSubject[];
}

/** One subject, over some frames of its recording. */
export interface Place {
  recording: ScoredRecording;
  subject: ScoredSubject;
  range: Interval;
}

export function scoreTrack(behavior: string, whole: Track, frames: number, isPoint = false): ScoredTrack {
  const all = { start: 0, end: frames };
  const track = (whole.at(-1)?.end ?? 0) > frames ? clip(whole, all) : whole;
  const runs = boutsOf(track);
  const unknown = subtract([all], track);
  return {
    behavior,
    isPoint,
    bouts: toSpans(isPoint ? runs.flatMap(singleFrames) : runs),
    unknown: toSpans(unknown),
    onlyBouts: runs.length > 0 && unknown.length > 0 && track.every(({ present }) => present),
  };
}

/** The frames in which more than one of the tracks is present. */
export function contestedFrames(tracks: readonly Track[]): Interval[] {
  const contested: Interval[] = [];
  let reached = 0;
  for (const { start, end } of tracks.flatMap((track) => boutsOf(track)).sort((a, b) => a.start - b.start)) {
    if (start < reached) contested.push({ start, end: Math.min(end, reached) });
    reached = Math.max(reached, end);
  }
  return union(contested);
}

export const isObserved = ({ unknown }: ScoredTrack, { frames }: ScoredRecording): boolean =>
  unknown.before[unknown.starts.length] < frames;

export function onlyBehaviors(recordings: readonly ScoredRecording[], names: readonly string[]): ScoredRecording[] {
  return recordings.map((recording) => ({
    ...recording,
    subjects: recording.subjects
      .map((subject) => ({ ...subject, tracks: subject.tracks.filter(({ behavior }) => names.includes(behavior)) }))
      .filter(({ tracks }) => tracks.length > 0),
  }));
}

export function refsOf({ recording, subject }: Place, pieces: readonly Interval[], behavior?: string): BoutRef[] {
  return pieces.map(({ start, end }) => ({ recording: recording.id, subject: subject.subject, behavior, start, end }));
}

export const boutsAt = (place: Place, track: ScoredTrack): BoutRef[] =>
  refsOf(place, piecesIn(track.bouts, place.range), track.behavior);
