import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { runsOf } from '../../core/tracks/interval.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import { readHdf5 } from '../hdf5/read.ts';
import type { FileSpan, LabelFile } from '../label-file.ts';
import { JABS_PREDICTIONS } from '../labels/formats.ts';
import { type BehaviorPrediction, type PredictionHeader, readJabsPredictions } from './predictions.ts';

/** The runs of one class, and of all the others as its absence. */
function spansOf(behavior: string, wanted: number, stored: BehaviorPrediction, { animals, frames }: PredictionHeader) {
  const { predictedClass, postprocessed = predictedClass, probabilities, classNames } = stored;
  const probability = (at: number) =>
    classNames
      ? probabilities[at * classNames.length + wanted]
      : predictedClass[at] === 1
        ? probabilities[at]
        : 1 - probabilities[at];
  return Array.from({ length: animals }).flatMap((_, animal): FileSpan[] => {
    const first = animal * frames;
    const states = postprocessed.subarray(first, first + frames).map((one) => (one < 0 ? -1 : +(one === wanted)));
    const owner = { behavior, subject: animalSubject(animal), source: 'model' };
    const bouts = runsOf(states, 1).map((run) => {
      let [sum, count] = [0, 0];
      for (let at = first + run.start; at < first + run.end; at++) {
        if (predictedClass[at] >= 0) [sum, count] = [sum + probability(at), count + 1];
      }
      return { ...run, ...owner, present: true, confidence: count > 0 ? sum / count : undefined };
    });
    return [...bouts, ...runsOf(states, 0).map((run) => ({ ...run, ...owner, present: false }))];
  });
}

/** A file of predictions as predicted bouts. Undefined for any other HDF5 file. */
export async function readAsLabels(source: ByteSource): Promise<LabelFile | undefined> {
  if (!(await readHdf5(source, (root) => root.group('predictions') !== null))) return undefined;
  const file = await readJabsPredictions(source);
  if (file.behaviors.size === 0) throw fileError(source.name, 'it holds no predictions. Classify the recording again.');
  const classes = [...file.behaviors].flatMap(([own, stored]) =>
    (stored.classNames?.slice(1) ?? [own]).map((name, i) => ({ name, spans: spansOf(name, i + 1, stored, file) })),
  );
  const isFiltered = [...file.behaviors.values()].some(({ postprocessed }) => postprocessed);
  return {
    format: JABS_PREDICTIONS,
    behaviors: classes.map(({ name }) => ({ name })),
    recordings: [
      {
        video: file.poseFile || undefined,
        unit: 'frames',
        length: file.frames,
        spans: classes.flatMap(({ spans }) => spans),
        notes: [],
      },
    ],
    absence: 'marked',
    dropped: [],
    notices: isFiltered ? ['It has post-processed predictions, which are taken instead of the raw ones.'] : [],
  };
}
