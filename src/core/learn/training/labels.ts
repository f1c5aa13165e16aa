import { subtract, totalFrames, union } from '../../tracks/interval.ts';
import { kindOf, type Subject } from '../../tracks/subject.ts';
import { boutsOf, paintAll, type Span, type Track, withoutOrigins } from '../../tracks/track.ts';
import { subjectsOf } from '../subjects.ts';
import type { LabeledRecording, LabeledTrack, TrainingBehavior } from './inputs.ts';

/** What one behavior is learned from, for one subject. */
export interface SubjectLabels {
  recording: LabeledRecording;
  subject: Subject;
  track: Track;
  /** Never overlaps `track`. */
  pseudo: Track;
}

/** Whether the behavior is something an animal does, or does to another: whichever has more labels. */
export function subjectKindOf(recordings: readonly LabeledRecording[], behavior: string): 'animal' | 'pair' {
  const tracks = recordings.flatMap(({ tracks }) => tracks).filter((track) => track.behavior === behavior);
  const framesOf = (kind: string) =>
    tracks.reduce((sum, { subject, track }) => sum + (kindOf(subject) === kind ? totalFrames(track) : 0), 0);
  return framesOf('pair') > framesOf('animal') ? 'pair' : 'animal';
}

/** A behavior's own labels and, where it has none, an absence wherever another member of its group is present. */
export function labelsOf(
  recordings: readonly LabeledRecording[],
  behaviors: readonly TrainingBehavior[],
  { name, group }: TrainingBehavior,
): SubjectLabels[] {
  const kind = subjectKindOf(recordings, name);
  const rivals = new Set(behaviors.filter((other) => group !== undefined && other.group === group).map((b) => b.name));
  const trackOf = (tracks: readonly LabeledTrack[], subject: Subject): Track => {
    const own = tracks.filter((track) => track.subject === subject);
    const taken = union(own.flatMap(({ behavior, track }) => (rivals.has(behavior) ? boutsOf(track) : [])));
    const labeled = own.flatMap(({ behavior, track }) => (behavior === name ? track : []));
    return withoutOrigins(paintAll([...taken.map((bout): Span => ({ ...bout, present: false })), ...labeled]));
  };
  return recordings.flatMap((recording) => {
    const { tracks, pseudoTracks = [] } = recording;
    return [...new Set([...tracks, ...pseudoTracks].map(({ subject }) => subject))]
      .filter((subject) => kindOf(subject) === kind)
      .sort()
      .map((subject) => {
        const track = trackOf(tracks, subject);
        return { recording, subject, track, pseudo: subtract(trackOf(pseudoTracks, subject), track) };
      })
      .filter(({ track, pseudo }) => track.length + pseudo.length > 0);
  });
}

/** Every subject of every recording, with its unlabeled frames as pseudo labels of absence. */
export function withAssumedAbsences(
  recordings: readonly LabeledRecording[],
  labels: readonly SubjectLabels[],
  kind: 'animal' | 'pair',
): SubjectLabels[] {
  return recordings.flatMap((recording) => {
    const own = labels.filter((one) => one.recording === recording);
    if (!recording.size) return own;
    const { frames, animals } = recording.size;
    return subjectsOf(animals, kind).map((subject) => {
      const { track = [], pseudo = [] } = own.find((one) => one.subject === subject) ?? {};
      const assumed = subtract(
        [{ start: 0, end: frames, present: false, assumed: true }],
        union([...track, ...pseudo]),
      );
      return { recording, subject, track, pseudo: [...pseudo, ...assumed].sort((a, b) => a.start - b.start) };
    });
  });
}
