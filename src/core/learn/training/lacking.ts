import { kindOf } from '../../tracks/subject.ts';
import { countTracks } from '../../tracks/track.ts';
import { DEFAULT_FOLDS, foldsOf } from './folds.ts';
import type { LabeledRecording, TrainingBehavior, TrainingOptions } from './inputs.ts';
import { labelsOf } from './labels.ts';

export interface Lack {
  behavior: string;
  /** Whether training cannot go ahead. Otherwise this is only worth knowing. */
  blocking: boolean;
  message: string;
}

/** What stands in the way of training or of scoring, from the labels alone. */
export function whatIsLacking(
  recordings: readonly LabeledRecording[],
  behaviors: readonly TrainingBehavior[],
  { foldsBy = 'recording', folds = DEFAULT_FOLDS, seed = 0 }: TrainingOptions = {},
): Lack[] {
  return behaviors.flatMap((behavior): Lack[] => {
    const { name } = behavior;
    const lack = (blocking: boolean, message: string) => [{ behavior: name, blocking, message }];
    const subjects = labelsOf(recordings, behaviors, behavior);
    const { presentFrames, absentFrames } = countTracks(subjects.map(({ track }) => track));
    const onScene = recordings.some(({ tracks }) =>
      tracks.some((labels) => labels.behavior === name && kindOf(labels.subject) === 'scene' && labels.track.length),
    );
    if (presentFrames === 0 && onScene)
      return lack(true, `"${name}" is labeled on the whole scene. To train it, label it on an animal or a pair.`);
    if (presentFrames + absentFrames === 0)
      return lack(true, `"${name}" has no labels. Label a few bouts of it, and a few stretches without it.`);
    if (presentFrames === 0) return lack(true, `No frame is labeled as "${name}". Label a few bouts of it.`);
    if (absentFrames === 0)
      return lack(true, `No frame is labeled as not "${name}". Label a few stretches without it.`);

    const { count, by } = foldsOf(subjects, foldsBy, folds, seed);
    if (count === 0)
      return lack(false, `"${name}" has too few labels to be scored. Label another bout, and another stretch without.`);
    if (by !== 'time') return [];
    const unit = typeof foldsBy === 'string' ? foldsBy : `value of "${foldsBy.tag}"`;
    return lack(
      false,
      `"${name}" will be scored on blocks of time, which flatters it. Label it, and its absence, for another ${unit}.`,
    );
  });
}
