import type { Behavior } from '../../core/labels/behavior.ts';
import { type EditTarget, editTarget } from '../../core/labels/edits.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { type Interval, intervalAt } from '../../core/tracks/interval.ts';
import type { Prediction } from '../../core/tracks/prediction.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { type Span, type Track, withoutOrigins } from '../../core/tracks/track.ts';
import { usePlayback } from '../state/playback.ts';
import { showsPredictions } from '../state/preferences.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { currentBehavior, subjectFor } from '../state/view.ts';

// What the keys act on now: the chosen behavior, for the chosen subject, at the playhead.

const LEAD_IN_SECONDS = 0.5;

export const playhead = (): number => usePlayback.getState().frame;

export function targetOf(behavior: Behavior, subject: Subject): EditTarget {
  return editTarget(behavior, subject, useProject.getState().behaviors);
}

export function currentTarget(): EditTarget | undefined {
  const behavior = currentBehavior();
  const subject = subjectFor(behavior);
  return behavior && subject && targetOf(behavior, subject);
}

/** Why the recording on screen cannot be edited, if it cannot. */
export function editingBlocked(): string | undefined {
  const { id, recording, labelProblem } = useRecording.getState();
  if (!recording) return id === undefined ? 'Open a recording first.' : 'The recording is still opening.';
  return labelProblem ?? (recording.frames === 0 ? 'This recording has no frames that can be read.' : undefined);
}

export function labelingBlocked(behavior = currentBehavior()): string | undefined {
  if (!behavior) return editingBlocked() ?? 'Add a behavior first.';
  return editingBlocked() ?? (subjectFor(behavior) ? undefined : `${behavior.name} needs two animals.`);
}

const cachedRuns = new WeakMap<Track, Track>();

/** A track's runs as the user sees them: neighbors that differ only in origin are one. */
export function runsOfTrack({ behavior, subject }: EditTarget): Track {
  const track = trackOf(useRecording.getState().tracks, behavior, subject);
  if (!cachedRuns.has(track)) cachedRuns.set(track, track.some(({ origin }) => origin) ? withoutOrigins(track) : track);
  return cachedRuns.get(track) ?? track;
}

export function currentRuns(): Track {
  const target = currentTarget();
  return target ? runsOfTrack(target) : [];
}

export const runAtPlayhead = (): Span | undefined => intervalAt(currentRuns(), playhead());

export function currentPrediction(): Prediction | undefined {
  const target = currentTarget();
  if (!target || !showsPredictions()) return undefined;
  return useRecording.getState().predictions.get(target.behavior)?.get(target.subject);
}

export function withLeadIn({ start, end }: Interval): Interval {
  const fps = useRecording.getState().recording?.fps ?? 0;
  return { start: Math.max(0, start - Math.round(LEAD_IN_SECONDS * fps)), end };
}
