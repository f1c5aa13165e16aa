import { InputError } from '../errors.ts';
import { type FeatureSet, type FeatureTable, readChunks, readColumns } from '../features/feature-set.ts';
import { featureSetOf } from '../features/registry.ts';
import type { Job } from '../job.ts';
import type { Pose } from '../pose/pose.ts';
import type { Interval } from '../tracks/interval.ts';
import { animalsOf, kindOf, type Subject } from '../tracks/subject.ts';
import { fittedPose, type KeypointMapping } from './check-fit.ts';
import { decodeAlone, type Decoded, decodingReach, settleGroups } from './decoding.ts';
import { smoothGroups } from './groups.ts';
import { type ColumnSource, pacer } from './learner.ts';
import { type Model, modelColumns } from './model.ts';
import { marginsOfAll } from './predictor.ts';
import { featureSubjectOf, framesOf, presenceOf } from './subjects.ts';

/** One value for each frame of the range that was asked for. States are -1 where the subject was not found. */
export interface Prediction extends Decoded {
  behavior: string;
}

/**
 * Returns the margins of every behavior. `values` is laid out [column][row], for the columns of `modelColumns`; it is
 * only lent until the step is done.
 */
export type MarginsStep = (values: Float32Array, rows: number) => Promise<Float32Array[]>;

interface PredictOptions {
  /** The whole recording unless given. It is cut to the recording's length. */
  range?: Interval;
  mapping?: KeypointMapping;
  /** Our own evaluator unless given. */
  margins?: MarginsStep;
  /** Leaves out the groups' HMMs, for which the whole recording is predicted whatever the range. */
  withoutHmm?: boolean;
  /** Predicts only these behaviors, and at most one of them in a frame. */
  oneOf?: readonly string[];
  job?: Job;
}

/** Some of a feature set's columns, laid out [column][row], under their indexes in the whole set. */
export function sourceOf(columns: readonly number[], values: Float32Array, rows: number): ColumnSource {
  const starts = new Map(columns.map((column, i) => [column, i * rows]));
  return {
    rows,
    columns: (columns.at(-1) ?? -1) + 1,
    column(index) {
      const start = starts.get(index);
      if (start === undefined) throw new RangeError(`Column ${index} was not computed.`);
      return values.subarray(start, start + rows);
    },
  };
}

function tableOf(features: FeatureSet, pose: Pose, fps: number, subject: Subject, range: Interval): FeatureTable {
  const absent = animalsOf(subject).find((animal) => animal >= pose.animals.length);
  if (absent !== undefined)
    throw new InputError(`There is no animal ${absent}: the poses have ${pose.animals.length}, counted from 0.`);
  return features.table(pose, fps, featureSubjectOf(subject), range);
}

type Behaviors = Model['behaviors'];

/** For each subject and behavior, a margin for each frame of `range`: NaN where the subject was not found. */
async function marginsOf(
  model: Model,
  behaviors: Behaviors,
  pose: Pose,
  fps: number,
  subjects: readonly Subject[],
  { range, margins: step, job = {} }: PredictOptions & { range: Interval },
): Promise<Float32Array[][]> {
  const columns = modelColumns(model);
  const features = featureSetOf(model.features);
  const longestGap = Math.max(...behaviors.map((own) => own.maxGapSeconds));
  const presence = (subject: Subject, seconds: number) => presenceOf(pose, subject, Math.floor(seconds * fps));
  const tables = subjects.map((subject) => tableOf(features, pose, fps, subject, range));
  const isFound = subjects.map((subject) => presence(subject, longestGap));
  const all = subjects.map(() => behaviors.map(() => new Float32Array(Math.max(0, range.end - range.start)).fill(NaN)));
  const found = framesOf([range]).filter((frame) => isFound.some((own) => own(frame)));
  const predictors = behaviors.map(({ predictor }) => predictor);
  const pace = pacer(job, 'Predicting');
  const chunks = readChunks(tables, columns, found, {
    isShared: (column) => features.ignoresTarget?.(column) ?? false,
    isWanted: (index, frames) => frames.some(isFound[index]),
  });
  for (const { index, offset, frames, values } of chunks) {
    await pace(offset / found.length);
    const stepped = await step?.(values, frames.length);
    const parts = stepped
      ? behaviors.map((behavior) => stepped[model.behaviors.indexOf(behavior)])
      : marginsOfAll(predictors, sourceOf(columns, values, frames.length));
    behaviors.forEach((behavior, i) => {
      const answered = presence(subjects[index], behavior.maxGapSeconds);
      frames.forEach((frame, row) => (all[index][i][frame - range.start] = answered(frame) ? parts[i][row] : NaN));
    });
  }
  return all;
}

/**
 * `predict` for one animal, or for some of the pairs in which one animal is the agent. Those share the work on its own
 * columns, which are most of them.
 */
export async function predictForAgent(
  model: Model,
  givenPose: Pose,
  fps: number,
  subjects: readonly Subject[],
  options: PredictOptions = {},
): Promise<Prediction[][]> {
  const { range = { start: 0, end: givenPose.frames }, mapping, withoutHmm, oneOf } = options;
  if (new Set(subjects.map(agentKey)).size !== 1) throw new RangeError('The subjects must have one agent and kind.');
  const pose = fittedPose(model, givenPose, mapping);
  const behaviors = model.behaviors.filter(
    (own) => own.subjects === kindOf(subjects[0]) && (oneOf?.includes(own.name) ?? true),
  );
  if (behaviors.length === 0) return subjects.map(() => []);
  const inside = (frame: number) => Math.max(0, Math.min(pose.frames, frame));
  const hasHmm = !withoutHmm && !oneOf && behaviors.some(({ hmm }) => hmm);
  const reach = hasHmm ? Infinity : Math.max(...behaviors.map(({ decoding }) => decodingReach(decoding, fps)));
  const padded = { start: inside(range.start - reach), end: inside(range.end + reach) };
  const [from, to] = [range.start, range.end].map((frame) => inside(frame) - padded.start);

  return (await marginsOf(model, behaviors, pose, fps, subjects, { ...options, range: padded })).map((all) => {
    const decoded = behaviors.map((behavior, i) => decodeAlone(behavior, all[i], fps));
    settleGroups(oneOf ? behaviors.map(() => ({ group: 'all' })) : behaviors, decoded);
    return (hasHmm ? smoothGroups(behaviors, decoded, model.fps, fps) : decoded).map(({ probability, states }, i) => ({
      behavior: behaviors[i].name,
      probability: probability.slice(from, to),
      states: states.slice(from, to),
    }));
  });
}

/** Subjects with the same key can be predicted together. */
export const agentKey = (subject: Subject) => `${kindOf(subject)} ${animalsOf(subject)[0]}`;

/** Predicts those of the model's behaviors that are about this kind of subject: an animal, or a pair. */
export async function predict(
  model: Model,
  pose: Pose,
  fps: number,
  subject: Subject,
  options?: PredictOptions,
): Promise<Prediction[]> {
  return (await predictForAgent(model, pose, fps, [subject], options))[0];
}

/** The value of every column of the model's feature set at one frame. */
export function featureRow(
  model: Model,
  pose: Pose,
  fps: number,
  subject: Subject,
  frame: number,
  mapping?: KeypointMapping,
): Float32Array {
  const features = featureSetOf(model.features);
  const table = tableOf(features, fittedPose(model, pose, mapping), fps, subject, { start: frame, end: frame + 1 });
  return readColumns(table, [...features.columns.keys()], Int32Array.of(frame));
}
