import type { ByteSource } from '../../core/bytes.ts';
import { InputError, isCancellation } from '../../core/errors.ts';
import { describeFeatures, type FeatureSetName } from '../../core/features/registry.ts';
import { type Job, partOf } from '../../core/job.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import type { Model } from '../../core/learn/model.ts';
import type { Predictor } from '../../core/learn/predictor.ts';
import type { TrainingOptions, TrainingRecording } from '../../core/learn/training/inputs.ts';
import type { Lack } from '../../core/learn/training/lacking.ts';
import type { PlannedSubject } from '../../core/learn/training/plan.ts';
import { type RecipeTrial, searchRecipes } from '../../core/learn/training/search.ts';
import type { TrainingSteps } from '../../core/learn/training/steps.ts';
import { train, type Training } from '../../core/learn/training/train.ts';
import { combineSurveys } from '../../core/pose/anatomy-survey.ts';
import type { LearningSettings } from '../../formats/boutline/models-settings.ts';
import { fileProblem } from '../facts.ts';
import { mapLimited, withSource } from '../files.ts';
import { jabsSetsOf, joinTrainings, leavingOneOut, spelledAs } from '../jabs-features/training-sets.ts';
import type { Project } from '../project.ts';
import { withPseudoTable } from '../social/pseudo-table.ts';
import { ASSUMED_FPS } from '../timing.ts';
import {
  featuresFor,
  type Labeled,
  type ProjectLabels,
  readiness,
  readProjectLabels,
  trainingBehavior,
} from './labeled.ts';
import { LEARNERS } from './learners.ts';
import { withPseudoLabels } from './pseudo-labels.ts';
import { trainEachLab } from './train-labs.ts';
import { Workbench } from './workbench.ts';
import type { Opened, Workshop } from './workshop.ts';

export interface TrainRequest {
  /** Each of these must be ready. Unless given, every behavior that is. */
  behaviors?: readonly string[];
  settings: LearningSettings;
  /** That of the settings unless given. */
  features?: FeatureSetName;
  /** Read from the folder unless given. */
  labels?: ProjectLabels;
  /** A table of pseudo labels, in place of the one that the settings name. */
  pseudoTable?: ByteSource;
}

type Recording = TrainingRecording & { opened: Opened };

/** The named behaviors and the other members of their exclusive groups, which are decoded with them. */
export function withGroups(all: readonly Behavior[], names: readonly string[] | undefined): readonly Behavior[] {
  const unknown = names?.find((name) => !all.some((behavior) => behavior.name === name));
  if (unknown !== undefined) {
    const known = all.map(({ name }) => `"${name}"`).join(', ') || 'none';
    throw new InputError(`There is no behavior called "${unknown}". The project has: ${known}.`);
  }
  const named = all.filter(({ name }) => names?.includes(name) ?? true);
  return all.filter((own) => named.some(({ name, group }) => name === own.name || (group && group === own.group)));
}

function checkTag(recordings: readonly Labeled[], { foldsBy }: LearningSettings): void {
  if (typeof foldsBy === 'string' || recordings.some(({ tags }) => tags?.has(foldsBy.tag))) return;
  throw new InputError(`No recording has the tag "${foldsBy.tag}". Tag the recordings, or fold by something else.`);
}

/**
 * Reads the labels and the poses, and returns the arguments of the core's training functions. Behaviors that need
 * different features are in different `sets`; `behaviors` and `options` are those of the first.
 */
export async function prepareTraining(project: Project, request: TrainRequest, workshop: Workshop, job: Job) {
  const { settings } = request;
  job.progress?.(0, 'Reading labels');
  const { recordings: labeled, behaviors: all, warnings } = request.labels ?? (await readProjectLabels(project));
  const wanted = withGroups(all, request.behaviors);
  const features = request.features ?? featuresFor(wanted, settings);
  const check = (recordings: Parameters<typeof readiness>[0]) => {
    const { ready, lacks } = readiness(recordings, wanted, settings, features);
    const refused = lacks.filter(
      (lack) => lack.blocking && (request.behaviors?.includes(lack.behavior) ?? !ready.length),
    );
    if (wanted.length === 0) throw new InputError('There is no behavior to train. Add one and label a few bouts.');
    if (refused.length > 0) throw new InputError([...refused.map(({ message }) => message), ...warnings].join('\n'));
    return { ready, lacks };
  };
  const names = check(labeled).ready.map(({ name }) => name);
  checkTag(labeled, settings);

  const warn = (message: string) => void warnings.push(message);
  const hasTable = labeled.some(({ pseudoTracks }) => pseudoTracks);
  const offered =
    settings.pseudoWeight > 0 && !hasTable ? await withPseudoLabels(project, labeled, names, warn) : labeled;
  const used = offered.filter(({ tracks, pseudoTracks = [] }) =>
    [...tracks, ...pseudoTracks].some(({ behavior, track }) => names.includes(behavior) && track.length > 0),
  );
  let done = 0;
  const read = await mapLimited(used, workshop.pool.size, async (own): Promise<Recording[]> => {
    try {
      const opened = await workshop.open(project, own.files, own.corrections, job);
      const size = { frames: opened.frames, animals: opened.animals };
      return [{ ...own, opened, size, fps: opened.fps, pose: () => new Workbench(project.folder).pose(opened.ref) }];
    } catch (error) {
      if (isCancellation(error)) throw error;
      warn(`${fileProblem(own.files.pose ?? own.id, error)} The recording is left out of training.`);
      return [];
    } finally {
      job.progress?.(++done / used.length, 'Reading poses');
    }
  });
  const recordings = read.flat();
  const { ready, lacks } = check(recordings);

  const guessed = recordings.filter(({ opened }) => opened.fpsAssumed).length;
  const notes =
    guessed > 0 ? [`No file states the rate of ${guessed} of the recordings: ${ASSUMED_FPS} fps is assumed.`] : [];
  const behaviors = ready.map((behavior) => trainingBehavior(project, behavior));
  const surveys = recordings.map(({ opened }) => opened.survey);
  const sets =
    features === 'jabs'
      ? jabsSetsOf(project, behaviors, recordings, warn)
      : [
          {
            behaviors,
            features: describeFeatures(features, combineSurveys(surveys, settings.anatomy), settings.social),
          },
        ];
  const { foldsBy, folds, seed, tuning, pseudoWeight, smoothing } = settings;
  const { repeats, negativeShare, unknownShare, boutWeights, augment, decoding } = settings;
  if (augment && features === 'jabs') warn('The jabs features cannot be augmented, so the poses are used as they are.');
  const options: TrainingOptions = {
    ...{ foldsBy, folds, seed, tuning, pseudoWeight, smoothing },
    ...{ repeats, negativeShare, unknownShare, boutWeights, augment, decoding },
    learner: LEARNERS[settings.learner],
    features: sets[0].features,
  };
  const prepared = { recordings, behaviors: sets[0].behaviors, options, sets, lacks, warnings, notes };
  if (features !== 'jabs' || settings.leaveOneOut === 0) return prepared;
  return { ...prepared, ...leavingOneOut(project, recordings, options, settings.leaveOneOut) };
}

/** Repeated splits make many folds. One fit stands in for those that the subject does not use, and is sent once. */
function neededBy({ spans }: PlannedSubject, predictors: Predictor[][]): Predictor[][] {
  return predictors.map((fits, behavior) => {
    const needed = fits.filter((_, fold) => spans[behavior].some((span) => span.fold === fold));
    return fits.map((fit) => (needed.includes(fit) ? fit : (needed[0] ?? fits[0])));
  });
}

/** Hands the heavy stages of training to the workshop. */
export function stepsIn(workshop: Workshop, job: Job): TrainingSteps<Recording> {
  const { pool } = workshop;
  return {
    job,
    concurrency: 2 * pool.size,
    gather: ({ opened }, requests) => Promise.all(requests.map((request) => workshop.rows(opened, request, job))),
    fitter: (rows, targets, settings, seed, part) => pool.run('fit', [rows, targets, settings, seed], { job: part }),
    async score({ opened: { id, ref, fps } }, { subjects, ...rest }) {
      const options = { job: { signal: job.signal }, near: id };
      const each = subjects.map((one) =>
        pool.run(
          'score',
          { ref, fps, request: { ...rest, subjects: [one], predictors: neededBy(one, rest.predictors) } },
          options,
        ),
      );
      return (await Promise.all(each)).flat();
    },
  };
}

export interface Trained extends Training {
  /** Of the behaviors that were left out, and what else is worth knowing about the others. */
  lacks: Lack[];
  /** About files that could not be used. */
  warnings: string[];
  /** About what was assumed. */
  notes: string[];
  searchLog: RecipeTrial[];
}

async function trainTogether(
  project: Project,
  request: TrainRequest,
  workshop: Workshop,
  job: Job = {},
  onFirstModel?: (model: Model) => Promise<void>,
): Promise<Trained> {
  const { recordings, sets, options, lacks, warnings, notes } = await prepareTraining(
    project,
    request,
    workshop,
    partOf(job, 0, 0.1),
  );
  const tuning = options.tuning && { ...options.tuning, seconds: options.tuning.seconds / sets.length };
  const { searchTrials } = request.settings;
  const trainings: Training[] = [];
  const searchLog: RecipeTrial[] = [];
  for (const [i, { behaviors, features }] of sets.entries()) {
    const part = partOf(partOf(job, 0.1, 1), i / sets.length, (i + 1) / sets.length);
    const searched = searchTrials / (searchTrials + 3);
    const given = { ...options, features, tuning };
    const attempt = async (own: TrainingOptions, job: Job) =>
      (await train(recordings, behaviors, own, stepsIn(workshop, job))).model;
    const search =
      searchTrials > 0 ? await searchRecipes(given, searchTrials, attempt, partOf(part, 0, searched)) : undefined;
    searchLog.push(...(search?.log ?? []));
    const steps = { ...stepsIn(workshop, partOf(part, searched, 1)), onFirstModel };
    trainings.push(await train(recordings, behaviors, search?.best ?? given, steps));
  }
  const { model, ...joined } = joinTrainings(trainings);
  return { model: spelledAs(recordings[0], model), ...joined, lacks, warnings, notes, searchLog };
}

async function labelsFor(project: Project, { labels, settings, pseudoTable }: TrainRequest): Promise<ProjectLabels> {
  const { pseudoLabels: path, pseudoWeight } = settings;
  if ((pseudoTable ?? path) && !(pseudoWeight > 0))
    throw new InputError('A table of pseudo labels needs a weight above 0. Set one, or train without the table.');
  const read = labels ?? (await readProjectLabels(project));
  const add = (source: ByteSource) => withPseudoTable(project, read, source);
  if (!pseudoTable && !path) return read;
  const { recordings, ...rest } = await (pseudoTable ? add(pseudoTable) : withSource(project.folder, path!, add));
  // Even a lab of which the table says nothing is not to learn from saved predictions.
  return { ...rest, recordings: recordings.map((own) => ({ pseudoTracks: [], ...own })) };
}

/** One model, or one for each value of the tag that the settings name. Only the former has a first model. */
export async function trainProject(
  project: Project,
  given: TrainRequest,
  workshop: Workshop,
  job: Job = {},
  onFirstModel?: (model: Model) => Promise<void>,
): Promise<Trained> {
  job.progress?.(0, 'Reading labels');
  const request = { ...given, labels: await labelsFor(project, given) };
  const tag = request.settings.modelPer;
  if (tag === undefined) return trainTogether(project, request, workshop, job, onFirstModel);
  const wanted = withGroups(request.labels.behaviors, request.behaviors);
  return trainEachLab(tag, request, wanted, (own, part) => trainTogether(project, own, workshop, part), job);
}
