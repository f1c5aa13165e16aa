import { InputError, isInputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import { columnMover, joinLabs } from '../../core/learn/labs.ts';
import type { Lack } from '../../core/learn/training/lacking.ts';
import { plural } from '../../core/words.ts';
import { type Labeled, type ProjectLabels, readiness } from './labeled.ts';
import type { Trained, TrainRequest } from './train.ts';

const hasLabelsOf = ({ tracks }: Labeled, behaviors: readonly Behavior[]) =>
  tracks.some(({ behavior, track }) => track.length > 0 && behaviors.some(({ name }) => name === behavior));

export const labelsOfLab = (labels: ProjectLabels, tag: string, lab: string): ProjectLabels => ({
  ...labels,
  recordings: labels.recordings.filter(({ tags }) => tags?.get(tag) === lab),
  warnings: [],
});

function join(tag: string, all: readonly (Trained & { lab: string })[]): Omit<Trained, 'lacks' | 'warnings'> {
  const model = joinLabs(tag, all);
  const folds = all.flatMap(({ lab, folds }) => {
    const move = columnMover(model, lab, 'joined');
    return folds.map((own) => ({ ...own, predictors: own.predictors.map(move) }));
  });
  return {
    model,
    folds,
    heldOut: all.flatMap(({ heldOut }) => heldOut),
    undecoded: all.flatMap(({ undecoded = [] }) => undecoded),
    tuningLog: all.flatMap(({ lab, tuningLog }) => tuningLog.map((trial) => ({ ...trial, lab }))),
    searchLog: all.flatMap(({ lab, searchLog }) => searchLog.map((trial) => ({ ...trial, lab }))),
    notes: all.flatMap(({ lab, notes }) => notes.map((note) => `${lab}: ${note}`)),
  };
}

/** Trains each value of a tag on its own recordings, keypoints and behaviors. A lab that fails, fails alone. */
export async function trainEachLab(
  tag: string,
  { labels, ...request }: TrainRequest & { labels: ProjectLabels },
  wanted: readonly Behavior[],
  trainOne: (request: TrainRequest, job: Job) => Promise<Trained>,
  job: Job,
): Promise<Trained> {
  const labeled = labels.recordings.filter((own) => hasLabelsOf(own, wanted));
  const labs = [...new Set(labeled.flatMap(({ tags }) => tags?.get(tag) ?? []))].sort();
  if (labeled.length === 0) return trainOne({ ...request, labels }, job);
  if (labs.length === 0)
    throw new InputError(`No labeled recording has the tag "${tag}". Tag the recordings, or train one model for all.`);
  const untagged = labeled.filter(({ tags }) => !tags?.has(tag)).length;
  const warnings = [...labels.warnings];
  if (untagged > 0) warnings.push(`Left out ${plural(untagged, 'labeled recording')} without the tag "${tag}".`);
  const { tuning } = request.settings;
  const settings = { ...request.settings, tuning: tuning && { ...tuning, seconds: tuning.seconds / labs.length } };

  const lacks: Lack[] = [];
  const all: (Trained & { lab: string })[] = [];
  for (const [i, lab] of labs.entries()) {
    const own = labelsOfLab(labels, tag, lab);
    const behaviors = wanted.filter((behavior) => own.recordings.some((one) => hasLabelsOf(one, [behavior])));
    const part = partOf(job, i / labs.length, (i + 1) / labs.length);
    const named: Job = { signal: job.signal, progress: (done, stage) => part.progress?.(done, `${lab}: ${stage}`) };
    try {
      const trained = await trainOne({ features: request.features, settings, labels: { ...own, behaviors } }, named);
      all.push({ ...trained, lab });
      warnings.push(...trained.warnings);
      lacks.push(...trained.lacks.map((lack) => ({ ...lack, message: `${lab}: ${lack.message}` })));
    } catch (error) {
      if (!isInputError(error)) throw error;
      warnings.push(`${lab} gets no model. ${error.message}`);
    }
  }
  const isTrained = (name: string) => all.some(({ model }) => model.behaviors.some((own) => own.name === name));
  const unlabeled = wanted.filter((behavior) => !labeled.some((own) => hasLabelsOf(own, [behavior])));
  lacks.push(...readiness(labeled, unlabeled, settings).lacks);
  if (all.length === 0 || request.behaviors?.some((name) => !isTrained(name))) {
    const reasons = lacks.filter(({ blocking, behavior }) => blocking && !isTrained(behavior));
    throw new InputError([...reasons.map(({ message }) => message), ...warnings].join('\n'));
  }
  return { ...join(tag, all), lacks, warnings };
}
