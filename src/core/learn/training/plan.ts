import type { Subject } from '../../tracks/subject.ts';
import { countTracks } from '../../tracks/track.ts';
import type { FoldRecord } from '../fold-models.ts';
import { DEFAULT_FOLDS, type Folds, foldsOf, type FoldSpan } from './folds.ts';
import type { LabeledRecording, TrainingBehavior, TrainingOptions } from './inputs.ts';
import { labelsOf, subjectKindOf, withAssumedAbsences } from './labels.ts';

interface PlannedBehavior extends TrainingBehavior {
  subjects: 'animal' | 'pair';
  bouts: number;
  folds: Pick<Folds, 'count' | 'by' | 'leavesOneOut' | 'deals'>;
}

export interface PlannedSubject {
  subject: Subject;
  /** The labels of each behavior. */
  spans: FoldSpan[][];
}

/** Which labels go in which fold. Only recordings with labels are listed, in the order of their ids. */
export interface Plan<Recording extends LabeledRecording = LabeledRecording> {
  behaviors: PlannedBehavior[];
  recordings: { recording: Recording; subjects: PlannedSubject[] }[];
}

export function planTraining<Recording extends LabeledRecording>(
  given: readonly Recording[],
  behaviors: readonly TrainingBehavior[],
  {
    foldsBy = 'recording',
    folds = DEFAULT_FOLDS,
    seed = 0,
    pseudoWeight,
    leaveOneOut,
    repeats,
    unknownShare,
  }: TrainingOptions,
): Plan<Recording> {
  const recordings = given.toSorted((a, b) => (a.id < b.id ? -1 : 1));
  const subjectsOf = new Map<LabeledRecording, PlannedSubject[]>(recordings.map((recording) => [recording, []]));
  const planned = behaviors.map((behavior, index): PlannedBehavior => {
    const kind = subjectKindOf(recordings, behavior.name);
    const known = labelsOf(recordings, behaviors, behavior)
      .map((subject) => (pseudoWeight ? subject : { ...subject, pseudo: [] }))
      .filter(({ track, pseudo }) => track.length + pseudo.length > 0);
    const labels = unknownShare ? withAssumedAbsences(recordings, known, kind) : known;
    const { spans, ...dealt } = foldsOf(labels, foldsBy, folds, seed, leaveOneOut, repeats);
    labels.forEach(({ recording, subject }, i) => {
      const subjects = subjectsOf.get(recording) ?? [];
      const listed = subjects.find((other) => other.subject === subject);
      const entry = listed ?? { subject, spans: behaviors.map(() => []) };
      if (!listed) subjects.push(entry);
      entry.spans[index] = spans[i];
    });
    const bouts = countTracks(labels.map(({ track }) => track)).presentBouts;
    return { ...behavior, bouts, subjects: kind, folds: dealt };
  });
  return {
    behaviors: planned,
    recordings: recordings
      .map((recording) => ({ recording, subjects: subjectsOf.get(recording) ?? [] }))
      .filter(({ subjects }) => subjects.length > 0),
  };
}

/** The frames that one behavior learns from, each with the fold that holds it out. */
export function learnedBy({ recordings }: Plan, behavior: number): FoldRecord['learned'] {
  return recordings.flatMap(({ recording, subjects }) =>
    subjects.flatMap(({ subject, spans: all }) => {
      const spans: { start: number; end: number; fold: number }[] = [];
      for (const { start, end, fold } of all[behavior]) {
        if (spans.at(-1)?.fold === fold) spans[spans.length - 1].end = end;
        else spans.push({ start, end, fold });
      }
      return spans.length > 0 ? { recording: recording.id, subject, spans } : [];
    }),
  );
}

export function usualRate({ recordings }: Plan): number {
  const rates = recordings.map(({ recording }) => recording.fps).sort((a, b) => a - b);
  return rates[rates.length >> 1];
}
