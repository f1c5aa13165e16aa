import { InputError } from '../../errors.ts';
import { describeFeatures, type FeatureDescription, featureSetOf } from '../../features/registry.ts';
import { type Job, partOf } from '../../job.ts';
import { combineSurveys, surveyPose } from '../../pose/anatomy-survey.ts';
import { withTimeLeft } from '../../time-left.ts';
import { countTracks } from '../../tracks/track.ts';
import { settleGroups } from '../decoding.ts';
import { fit } from '../fit.ts';
import type { FoldModels } from '../fold-models.ts';
import type { BehaviorInfo, Model } from '../model.ts';
import { averagePredictors, type Predictor } from '../predictor.ts';
import { boutScore, frameScore, type HeldOut } from '../report/scores.ts';
import { chooseDecoders, decodeHeldOut, DEFAULT_DECODER, SMOOTHING_SECONDS, undecodedF1 } from './choose-decoding.ts';
import { chooseRatioDecoders } from './choose-ratios.ts';
import { Fitting, type RowLabels, sharesOf } from './fitting.ts';
import { heldOutMargins, type MarginRequest } from './held-out.ts';
import type { TrainingBehavior, TrainingOptions, TrainingRecording } from './inputs.ts';
import { whatIsLacking } from './lacking.ts';
import { type Learners, learnersOf, mayStopEarly, QUICK } from './learners.ts';
import { learnedBy, type Plan, planTraining, usualRate } from './plan.ts';
import { fitHmms } from './smoothing.ts';
import { forEachRecording, type TrainingSteps } from './steps.ts';
import { gatherTable } from './table.ts';
import { type Trial, tune } from './tuning.ts';

export interface Training {
  model: Model;
  /** For each behavior, what `reportOf` takes. Empty when it has no scores. */
  heldOut: HeldOut[][];
  /** For each behavior, the fits that held those labels out. */
  folds: FoldModels[];
  tuningLog: Trial[];
  /** For each behavior, the best frame F1 of its held-out margins before they are decoded. */
  undecoded?: number[];
}

export async function train<Recording extends TrainingRecording>(
  recordings: readonly Recording[],
  behaviors: readonly TrainingBehavior[],
  options: TrainingOptions = {},
  steps: TrainingSteps<Recording> = {},
): Promise<Training> {
  const { job = {} } = steps;
  const { plan, features, labels, maxGapSeconds, fitting } = await beginTraining(recordings, behaviors, options, steps);
  const untuned = untunedBehaviors(plan, maxGapSeconds);
  const modelOf = (infos: BehaviorInfo[], predictors: Predictor[]) =>
    assembleModel(features, usualRate(plan), infos, predictors);

  if (steps.onFirstModel) {
    const parts = sharesOf(partOf(job, 0.2, 0.25), labels.length);
    const predictors = await Promise.all(labels.map((own, i) => fitting.fit(own, QUICK, parts[i])));
    await steps.onFirstModel(modelOf(untuned, predictors));
  }

  const tuned = options.tuning ? 0.6 : 0.25;
  const { learners, tuningLog } = await chooseLearners(fitting, untuned, labels, options, partOf(job, 0.25, tuned));
  const parts = sharesOf(withTimeLeft(partOf(job, tuned, 0.8), mayStopEarly(learners.flat())), labels.length);
  const fitted = await Promise.all(labels.map((own, i) => fitting.crossFit(own, learners[i], parts[i])));
  const predictors = fitted.map(({ byFold }, i) => (labels[i].foldCount > 0 ? byFold : []));
  const scored = options.leaveOneOut ? 0.9 : 1;
  const { decoders, foldDecoders, heldOut, undecoded } = await decodeFolds(
    plan,
    { features, predictors, maxGapSeconds },
    steps,
    partOf(job, 0.8, scored),
    options.decoding,
  );

  const hmms = fitHmms(plan, options, heldOut);
  const infos = untuned.map((plain, i): BehaviorInfo => {
    const info = hmms[i] ? { ...plain, hmm: hmms[i] } : plain;
    if (labels[i].foldCount === 0) return info;
    const { count: dealt, by, deals } = plan.behaviors[i].folds;
    const count = deals ? new Set(deals[0]).size : dealt;
    const scores = { frame: frameScore(heldOut[i]), bout: boutScore(heldOut[i]), folds: count, foldsBy: by };
    return { ...info, ...decoders[i], scores };
  });
  const finalFits = sharesOf(partOf(job, scored, 1), labels.length);
  const finals = await Promise.all(
    fitted.map(async ({ fits }, i) =>
      plan.behaviors[i].folds.leavesOneOut
        ? fitting.fit(labels[i], learners[i], finalFits[i])
        : averagePredictors(fits),
    ),
  );
  const folds = predictors.map((own, i) => ({
    predictors: own,
    decoders: foldDecoders[i],
    learned: learnedBy(plan, i),
  }));
  return { model: modelOf(infos, finals), heldOut, folds, tuningLog, undecoded };
}

/** Checks the labels, and takes them as far as a table that is ready to fit. */
export async function beginTraining<Recording extends TrainingRecording>(
  recordings: readonly Recording[],
  behaviors: readonly TrainingBehavior[],
  options: TrainingOptions,
  steps: TrainingSteps<Recording>,
) {
  const { job = {}, fitter = fit } = steps;
  if (behaviors.length === 0) throw new InputError('There is no behavior to train. Add one and label a few bouts.');
  const lacks = whatIsLacking(recordings, behaviors, options).filter(({ blocking }) => blocking);
  if (lacks.length > 0) throw new InputError(lacks.map(({ message }) => message).join(' '));

  const plan = planTraining(recordings, behaviors, options);
  const features = await chooseFeatures(plan, options, partOf(job, 0, 0.05));
  const { source, ...table } = await gatherTable(plan, features, options, steps, partOf(job, 0.05, 0.2));
  return { plan, features, ...table, fitting: new Fitting(source, fitter, options.seed ?? 0) };
}

async function chooseFeatures(
  plan: Plan<TrainingRecording>,
  { features = 'multiscale', anatomy }: TrainingOptions,
  job: Job,
): Promise<FeatureDescription> {
  if (typeof features !== 'string') return features;
  const surveys = await forEachRecording(
    plan.recordings,
    async ({ recording }) => surveyPose(await recording.pose(), recording.fps),
    { job, stage: 'Reading poses' },
  );
  return describeFeatures(features, combineSurveys(surveys, anatomy));
}

/** The learners of each behavior. Of a blend, only the first is tuned. */
export async function chooseLearners(
  fitting: Fitting,
  behaviors: readonly { name: string }[],
  labels: RowLabels[],
  { learner, features, tuning, seed = 0 }: TrainingOptions,
  job: Job,
): Promise<{ learners: Learners[]; tuningLog: Trial[] }> {
  const learners = labels.map(() => learnersOf({ learner, features }));
  const tuningLog: Trial[] = [];
  for (const [i, [first]] of learners.entries()) {
    if (!tuning || labels[i].foldCount === 0) continue;
    const task = { behavior: behaviors[i].name, labels: labels[i], start: first.settings };
    const budget = { ...tuning, seconds: tuning.seconds / labels.length };
    const { best, log } = await tune(
      fitting,
      task,
      budget,
      seed,
      partOf(job, i / labels.length, (i + 1) / labels.length),
    );
    first.settings = best;
    tuningLog.push(...log);
  }
  return { learners, tuningLog };
}

async function scoreHere(recording: TrainingRecording, request: MarginRequest) {
  return heldOutMargins(await recording.pose(), recording.fps, request);
}

/** Predicts every labeled frame with the fit that held it out, and chooses how to decode such predictions. */
export async function decodeFolds<Recording extends TrainingRecording>(
  plan: Plan<Recording>,
  request: Omit<MarginRequest, 'subjects'>,
  { score = scoreHere, concurrency }: TrainingSteps<Recording>,
  job: Job,
  decoding?: TrainingOptions['decoding'],
) {
  const scored = await forEachRecording(
    plan.recordings,
    async ({ recording, subjects }) =>
      (await score(recording, { ...request, subjects })).flatMap((stretches, i) =>
        stretches.map((stretch) => ({ recording: recording.id, subject: subjects[i].subject, ...stretch })),
      ),
    { job, stage: 'Scoring', concurrency },
  );
  const stretches = scored.flat();
  const marginsOf = (i: number) => stretches.flatMap(({ behaviors }) => behaviors[i] ?? []);
  const choose = decoding === 'ratio' ? chooseRatioDecoders : chooseDecoders;
  const decoders = request.predictors.map(({ length: folds }, i) => choose(marginsOf(i), folds, SMOOTHING_SECONDS));
  const undecoded = request.predictors.map(({ length: folds }, i) => undecodedF1(marginsOf(i), folds));
  const heldOut = request.predictors.map((): HeldOut[] => []);
  for (const { behaviors, ...where } of stretches) {
    const decoded = behaviors.flatMap((own, i) => {
      if (!own) return [];
      const stretch = { ...where, fps: own.fps, truth: own.truth, ...decodeHeldOut(own, decoders[i]) };
      heldOut[i].push(stretch);
      return { ...stretch, group: plan.behaviors[i].group };
    });
    settleGroups(decoded, decoded);
  }
  return {
    decoders: decoders.map(({ final }) => final),
    foldDecoders: decoders.map(({ byFold }) => byFold),
    heldOut,
    undecoded,
  };
}

function untunedBehaviors(plan: Plan, maxGapSeconds: number[]): BehaviorInfo[] {
  return plan.behaviors.map(({ name, subjects, group }, i) => {
    const { presentFrames, absentFrames } = countTracks(
      plan.recordings.flatMap(({ subjects }) => subjects.map(({ spans }) => spans[i].filter(({ pseudo }) => !pseudo))),
    );
    const labeledFrames = { present: presentFrames, absent: absentFrames };
    return {
      name,
      subjects,
      ...(group !== undefined && { group }),
      ...DEFAULT_DECODER,
      maxGapSeconds: maxGapSeconds[i],
      labeledFrames,
    };
  });
}

export function assembleModel(
  features: FeatureDescription,
  fps: number,
  infos: BehaviorInfo[],
  predictors: Predictor[],
): Model {
  const { keypoints, dimensions, units } = featureSetOf(features);
  const behaviors = infos.map((info, i) => ({ ...info, predictor: predictors[i] }));
  return { formatVersion: 1, features, keypoints: [...keypoints], dimensions, fps, units, behaviors };
}
