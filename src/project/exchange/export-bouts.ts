import type { Behavior } from '../../core/labels/behavior.ts';
import { listTracks, trackOf, type Tracks } from '../../core/labels/labels.ts';
import { readOrigin } from '../../core/review/verdict.ts';
import { clip, type Interval, singleFrames, subtract, totalFrames } from '../../core/tracks/interval.ts';
import { animalsOf, type Subject } from '../../core/tracks/subject.ts';
import type { Track } from '../../core/tracks/track.ts';
import { type LabelJsonBout, reviewFields } from '../../formats/boutline/label-json.ts';
import type { SourceTracks } from '../sources/source.ts';

export function tripleOf(behavior: string, subject: Subject) {
  const [agent, target] = animalsOf(subject);
  return { behavior, subject: agent ?? ('scene' as const), ...(target !== undefined && { target }) };
}

function placed(behavior: string, subject: Subject, { start, end }: Interval, fps: number) {
  return { ...tripleOf(behavior, subject), start, end, startSeconds: start / fps, endSeconds: end / fps };
}

export function manualBouts(tracks: Tracks, behaviors: readonly Behavior[], fps: number): LabelJsonBout[] {
  return listTracks(tracks).flatMap(({ behavior, subject, track }) => {
    const isPoint = behaviors.some(({ name, kind }) => name === behavior && kind === 'point');
    return track.flatMap(({ start, end, present, origin }) => {
      return (isPoint && present ? singleFrames({ start, end }) : [{ start, end }]).map((bout) => ({
        ...placed(behavior, subject, bout, fps),
        present,
        source: 'manual',
        ...(origin && reviewFields(origin)),
      }));
    });
  });
}

/** A bout is accepted if any of it was, since it may have been trimmed, and rejected if most of it was. */
function verdictOn(bout: Interval, labels: Track): string | undefined {
  const judged = (verdict: string) =>
    totalFrames(clip(labels, bout).filter(({ origin }) => origin && readOrigin(origin).verdict === verdict));
  if (judged('accepted') > 0) return 'accepted';
  return 2 * judged('rejected') > bout.end - bout.start ? 'rejected' : undefined;
}

const CLASSIFIER_SOURCES = ['model', 'filtered', 'held-out', 'imported'];

interface Predicted {
  /** The id of the source that was read. */
  source?: string;
  labels: Tracks;
  fps: number;
  /** Leaves out the frames that have a label. */
  isOverruled: boolean;
  withAbsences: boolean;
}

export function predictedBouts(
  read: SourceTracks,
  { source, labels, fps, isOverruled, withAbsences }: Predicted,
): LabelJsonBout[] {
  return listTracks(read.tracks).flatMap(({ behavior, subject, track }) => {
    const labeled = trackOf(labels, behavior, subject);
    const wanted = track.filter(({ present }) => present || withAbsences);
    return (isOverruled ? subtract(wanted, labeled) : wanted).map((span) => {
      const confidence = span.present ? (read.confidence?.(behavior, subject, span) ?? NaN) : NaN;
      const review = span.present && verdictOn(span, labeled);
      return {
        ...placed(behavior, subject, span, fps),
        present: span.present,
        // Whatever else stood here would be imported as a label.
        source: 'model',
        ...(source && !CLASSIFIER_SOURCES.includes(source) && { predictedBy: source }),
        ...(!Number.isNaN(confidence) && { confidence: Number(confidence.toFixed(4)) }),
        ...(review && { review }),
      };
    });
  });
}
