import { offerOf } from '../../core/features/jabs/description.ts';
import { featureSetOf } from '../../core/features/registry.ts';
import { readColumns } from '../../core/features/feature-set.ts';
import type { Job } from '../../core/job.ts';
import { fittedPose, type KeypointMapping } from '../../core/learn/check-fit.ts';
import { fit } from '../../core/learn/fit.ts';
import { predictForAgent } from '../../core/learn/predict.ts';
import { featureSubjectOf, framesOf, presenceOf } from '../../core/learn/subjects.ts';
import { findCandidates, type SubjectState } from '../../core/learn/suggest.ts';
import { heldOutMargins, type MarginRequest } from '../../core/learn/training/held-out.ts';
import { gatherRows, type RowRequest } from '../../core/learn/training/rows.ts';
import { surveyPose } from '../../core/pose/anatomy-survey.ts';
import type { Pose } from '../../core/pose/pose.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import { type Predictions, recorrectPredictions } from '../../core/tracks/prediction.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import type { Settings } from '../../formats/boutline/settings.ts';
import type { Backend } from '../../formats/onnx/runner.ts';
import { readFacts } from '../facts.ts';
import { baseName, paths } from '../paths.ts';
import { filtersOf } from '../predictions/filters.ts';
import { pairsPath } from '../predictions/paths.ts';
import { writePredictions } from '../predictions/write.ts';
import { readSettings } from '../project.ts';
import { timingOf } from '../timing.ts';
import { explainFrame } from './explain.ts';
import type { ModelFile } from './versions.ts';
import type { PoseRef, Workbench } from './workbench.ts';

/** A model and the poses to run it on. */
export interface Application {
  file: ModelFile;
  ref: PoseRef | Pose;
  fps: number;
  mapping: KeypointMapping;
}

async function open(bench: Workbench, { file, ref }: Application, subjects: Subject[], job: Job) {
  const model = await bench.model(file);
  return { model, pose: 'stamp' in ref ? await bench.poseFor(ref, model.features, subjects, job) : ref };
}

/** All that a worker can be asked to do. Inputs and results are plain data. */
export const tasks = {
  async describe(bench: Workbench, { ref, settings, fps }: { ref: PoseRef; settings: Settings; fps?: number }) {
    const facts = await readFacts(bench.folder, ref.files, await bench.poseFile(ref));
    const timing = timingOf(ref.files.id, facts, settings, fps);
    const pose = await bench.pose(ref);
    const { frames, keypoints, dimensions, cmPerPixel } = pose;
    const outline = { frames, animals: pose.animals.length, keypoints, dimensions, cmPerPixel, offer: offerOf(pose) };
    const names = pose.animals.map(({ name }) => name);
    return { ...outline, names, fps: timing.fps, fpsAssumed: timing.fpsAssumed, survey: surveyPose(pose, timing.fps) };
  },

  async gather(bench: Workbench, { ref, fps, request }: { ref: PoseRef; fps: number; request: RowRequest }, job: Job) {
    return gatherRows(await bench.poseFor(ref, request.features, [request.subject], job), fps, request);
  },

  fit(_: Workbench, [rows, targets, settings, seed]: Parameters<typeof fit>, job: Job) {
    return fit(rows, targets, settings, seed, job);
  },

  async score(
    bench: Workbench,
    { ref, fps, request }: { ref: PoseRef; fps: number; request: MarginRequest },
    job: Job,
  ) {
    const subjects = request.subjects.map(({ subject }) => subject);
    return heldOutMargins(await bench.poseFor(ref, request.features, subjects, job), fps, request);
  },

  async predict(
    bench: Workbench,
    input: Application & {
      /** One animal, or pairs with one agent. */
      subjects: Subject[];
      range: Interval;
      backend: Backend | 'auto';
      withoutHmm?: boolean;
      oneOf?: string[];
    },
    job: Job,
  ) {
    const { file, fps, subjects, range, mapping, backend, withoutHmm, oneOf } = input;
    const { model, pose } = await open(bench, input, subjects, job);
    const { step, used } = await bench.margins(file, backend);
    const bySubject = await predictForAgent(model, pose, fps, subjects, {
      range,
      mapping,
      margins: step,
      withoutHmm,
      oneOf,
      job,
    });
    return { bySubject, backend: used() };
  },

  async save(
    bench: Workbench,
    {
      ref,
      file,
      predictions,
      fps,
    }: { ref: PoseRef; fps: number; file: Omit<ModelFile, 'bytes'>; predictions: Predictions },
  ) {
    const { id } = ref.files;
    const stored = recorrectPredictions(predictions, ref.corrections, []);
    const provenance = {
      pose: (await bench.poseFile(ref)).pose,
      poseFile: baseName(ref.files.pose),
      poseHash: await bench.poseHash(ref),
      classifierFile: baseName(file.name),
      classifierHash: file.hash,
    };
    // Read now, since a filter may have changed while the project was being classified.
    const filters = filtersOf(await readSettings(bench.folder), fps);
    const files = { animals: paths.predictions(id), pairs: pairsPath(id) };
    await writePredictions(bench.folder, files, stored, provenance, filters);
  },

  async candidates(bench: Workbench, input: Application & { states: SubjectState[] }, job: Job) {
    const subjects = input.states.map(({ subject }) => subject);
    const { model, pose } = await open(bench, input, subjects, job);
    return input.states.flatMap((state) => findCandidates(model, pose, input.fps, state, input.mapping));
  },

  async explain(
    bench: Workbench,
    input: Application & { behavior: string; subject: Subject; frame: number },
    job: Job,
  ) {
    const { model, pose } = await open(bench, input, [input.subject], job);
    return explainFrame(model, pose, input);
  },

  /** One feature over the whole recording. */
  async signal(bench: Workbench, input: Application & { subject: Subject; column: number }, job: Job) {
    const { fps, subject, column, mapping } = input;
    const { model, pose } = await open(bench, input, [subject], job);
    const frames = framesOf([{ start: 0, end: pose.frames }]).filter(presenceOf(pose, subject));
    const signal = new Float32Array(pose.frames).fill(NaN);
    if (frames.length === 0) return signal;
    const table = featureSetOf(model.features).table(fittedPose(model, pose, mapping), fps, featureSubjectOf(subject));
    readColumns(table, [column], frames).forEach((value, i) => (signal[frames[i]] = value));
    return signal;
  },
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[1];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;
