import { type EditTarget, labelRest, withoutImplied } from '../labels/edits.ts';
import { type Labels, listTracks, type Tracks } from '../labels/labels.ts';
import type { Subject } from '../tracks/subject.ts';
import type { Track } from '../tracks/track.ts';
import { IMPLIED, knownUpTo } from './implied.ts';

// That a behavior of a subject was fully labeled is kept in its track: the frames without a label get an implied
// absence. So it is saved, undone, merged and swapped like any label, and whatever reads tracks honors it.

/** An agent, a target if it has one, and an action. */
export interface Triple {
  behavior: string;
  subject: Subject;
}

export const isFullyLabeled = (track: Track, frames: number): boolean => frames > 0 && knownUpTo(track) >= frames;

/** The triples of which no frame is unknown. */
export function fullyLabeledIn(tracks: Tracks, frames: number): Triple[] {
  return listTracks(tracks).flatMap(({ track, ...triple }) => (isFullyLabeled(track, frames) ? triple : []));
}

/** Makes the unlabeled frames of these triples negatives or, with `isFull` false, unknown again. Labels stay. */
export function setFullyLabeled(labels: Labels, triples: readonly EditTarget[], frames: number, isFull = true): Labels {
  const whole = { start: 0, end: frames };
  return triples.reduce(
    (next, triple) => (isFull ? labelRest(next, triple, whole, IMPLIED) : withoutImplied(next, triple, whole)),
    labels,
  );
}
