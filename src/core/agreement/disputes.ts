import type { BoutRef } from '../bouts/bout.ts';
import type { Interval } from '../tracks/interval.ts';
import type { Track } from '../tracks/track.ts';
import { indexesOf } from './agreement.ts';
import { answerReader, extend, type Study, sweep, type Unlabeled } from './study.ts';

/** What is left out stands for all. `label` counts the study's behaviors and then Idle. */
export interface DisputeQuery {
  label?: number;
  raters?: readonly number[];
  recording?: string;
}

/** Where one track says yes and another no. */
export function disputedIn(tracks: readonly Track[]): Interval[] {
  const runs: Interval[] = [];
  sweep(tracks, (start, end, answers, yes) => yes > 0 && yes < answers && extend(runs, start, end));
  return runs;
}

export const longestFirst = (bouts: BoutRef[]): BoutRef[] => bouts.sort((a, b) => b.end - b.start - (a.end - a.start));

/** The frames behind a score, the longest stretch first. */
export function disputesOf(study: Study, unlabeled: Unlabeled, query: DisputeQuery = {}): BoutRef[] {
  const { raters = indexesOf(study.raters) } = query;
  const labels = query.label === undefined ? indexesOf(study.behaviors) : [query.label];
  const read = answerReader(study, unlabeled);
  const recordings = study.recordings.filter(({ id }) => id === (query.recording ?? id));
  return longestFirst(
    recordings.flatMap((recording) =>
      read(recording).flatMap(({ subject, byLabel }) =>
        labels.flatMap((label) => {
          const owner = { recording: recording.id, subject, behavior: study.behaviors.at(label)?.name };
          return disputedIn(raters.map((rater) => byLabel[label][rater])).map((run) => ({ ...owner, ...run }));
        }),
      ),
    ),
  );
}
