import { InputError, isInputError } from '../../core/errors.ts';
import { featureSetOf } from '../../core/features/registry.ts';
import { type Job, partOf } from '../../core/job.ts';
import { checkFit } from '../../core/learn/check-fit.ts';
import { labsOf } from '../../core/learn/labs.ts';
import { infoOf } from '../../core/learn/model.ts';
import { learningCurves } from '../../core/learn/report/learning-curve.ts';
import { beginTraining } from '../../core/learn/training/train.ts';
import { totalFrames } from '../../core/tracks/interval.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { learningSettings } from '../../formats/boutline/models-settings.ts';
import { encodeReports, type ModelVersion } from '../../formats/boutline/models.ts';
import { encodeModel, parseModel } from '../../formats/onnx/model-file.ts';
import { handleSource } from '../../storage/handle-source.ts';
import { exportTraining } from '../jabs-features/export-training.ts';
import { surveyOffers } from '../jabs-features/offers.ts';
import { classifierTypeOf, trainFromExport } from '../jabs-features/train-export.ts';
import { readLabels } from '../labels/recovery.ts';
import { renameInLastMap } from '../mapping/last-map.ts';
import { renameModelsAndPredictions } from '../predictions/rename.ts';
import { findRecording, type Project } from '../project.ts';
import { applyTo, type Classifier, classifierOfRecording, classifyRecordings, mappingFor } from './classify.ts';
import { readiness, readProjectLabels } from './labeled.ts';
import { readReports, reportPath } from './model-index.ts';
import { type Focus, type Preview, previewOf } from './preview.ts';
import { reportsOf } from './reports.ts';
import { suggestNext } from './suggestions.ts';
import { prepareTraining, stepsIn, trainProject, withGroups } from './train.ts';
import { saveLogs } from './logs.ts';
import { labelsOfLab } from './train-labs.ts';
import { addVersion, addWithThreshold, importVersion, readVersion } from './versions.ts';
import { KEPT_FRAMES, type Workshop } from './workshop.ts';

export type ServiceEvent = { kind: 'preview'; preview: Preview } | { kind: 'saved'; recording: string };

export interface ServiceContext {
  project: Project;
  workshop: Workshop;
  job: Job;
  emit(event: ServiceEvent): Promise<void>;
}

/** For each recording, a number that changes when its labels do. */
type Revisions = ReadonlyMap<string, number>;

interface Asked {
  version: ModelVersion;
  behavior: string;
  /** Of a version with a model for each lab. */
  lab?: string;
}

type AskedOf = Asked & { recording: string; subject: Subject };

/** With more labeled recordings than this, their poses are not read until training is asked for. */
const MAX_WARMED = 24;

async function classifierOf({ project, workshop }: ServiceContext, version: ModelVersion, names: readonly string[]) {
  const { file, info } = await workshop.models.get(version.hash, async () => {
    const file = await readVersion(project.folder, version);
    return { file, info: infoOf(parseModel(file.bytes, file.name)) };
  });
  const behaviors = info.behaviors.filter(({ name }) => names.includes(name));
  if (behaviors.length === 0) throw new InputError(`${file.name}: the model has been changed. Train again.`);
  const { backend } = learningSettings(project.settings);
  return { file, info: { ...info, behaviors }, mapping: new Map(version.mapping), backend } satisfies Classifier;
}

async function applicationOf(context: ServiceContext, { version, behavior, recording }: AskedOf) {
  const classifier = await classifierOf(context, version, [behavior]);
  return (await applyTo(context.project, recording, classifier, context.workshop, context.job)).application;
}

async function featureNames(
  context: ServiceContext,
  { version, behavior, recording }: Asked & { recording?: string },
): Promise<string[]> {
  const classifier = await classifierOf(context, version, [behavior]);
  const { info } = recording === undefined ? classifier : classifierOfRecording(context.project, recording, classifier);
  const features = featureSetOf(info.features);
  return features.columns.map((_, column) => features.describe(column).text);
}

/** For advice only: training itself always reads the files. */
function rememberedLabels({ project, workshop }: ServiceContext, revisions: Revisions) {
  return readProjectLabels(project, async (folder, id) => {
    const [known, revision] = [workshop.labels.get(id), revisions.get(id)];
    const labels = known && known.revision === revision ? known.labels : await readLabels(folder, id);
    workshop.labels.set(id, { revision, labels });
    return labels;
  });
}

async function openRecording({ project, workshop, job }: ServiceContext, id: string) {
  const { corrections } = await readLabels(project.folder, id);
  return workshop.open(project, findRecording(project, id), corrections, job);
}

/** What the app asks of learning. Inputs and results are plain data. */
export const services = {
  async lacks(context: ServiceContext, { behavior, revisions }: { behavior: string; revisions: Revisions }) {
    const { recordings, behaviors } = await rememberedLabels(context, revisions);
    const { lacks } = readiness(
      recordings,
      withGroups(behaviors, [behavior]),
      learningSettings(context.project.settings),
    );
    return lacks.filter((lack) => lack.behavior === behavior);
  },

  /** Does ahead of time the part of training that can be kept: reading poses and computing features. */
  async warm(context: ServiceContext, input: { behavior: string; recording?: string; revisions: Revisions }) {
    const { project, workshop, job } = context;
    const labels = await rememberedLabels(context, input.revisions);
    if (input.recording !== undefined) await openRecording(context, input.recording);
    if (labels.recordings.filter(({ tracks }) => tracks.length > 0).length > MAX_WARMED) return;
    const settings = { ...learningSettings(project.settings), pseudoWeight: 0 };
    if (settings.modelPer !== undefined) return;
    const ready = await prepareTraining(project, { behaviors: [input.behavior], settings, labels }, workshop, job);
    const own = ready.recordings.flatMap(({ tracks }) => tracks).filter(({ behavior }) => behavior === input.behavior);
    if (totalFrames(own.flatMap(({ track }) => track)) > KEPT_FRAMES) return;
    await beginTraining(ready.recordings, ready.behaviors, ready.options, stepsIn(workshop, job));
  },

  async train(context: ServiceContext, input: { behaviors?: string[]; focus?: Focus; background: boolean }) {
    const { project, workshop, job, emit } = context;
    const { behaviors, focus, background } = input;
    const settings = learningSettings(project.settings);
    if (background) Object.assign(settings, { tuning: undefined, searchTrials: 0 });
    const trained = await trainProject(
      project,
      { behaviors, settings },
      workshop,
      job,
      focus &&
        (async (model) => {
          const preview = await previewOf(project, model, focus, workshop, job);
          if (preview) await emit({ kind: 'preview', preview });
        }),
    );
    job.signal?.throwIfAborted();
    const version = await addVersion(project.folder, {
      model: trained.model,
      reports: reportsOf(trained),
      folds: trained.folds,
      origin: background ? 'background' : 'trained',
      madeBy: settings.learner,
    });
    if (!background) await saveLogs(project.folder, trained, settings);
    return { version, warnings: trained.warnings, skipped: trained.lacks.filter(({ blocking }) => blocking) };
  },

  async classify(context: ServiceContext, input: { version: ModelVersion; behaviors: string[]; recordings: string[] }) {
    const { project, workshop, job, emit } = context;
    const classifier = await classifierOf(context, input.version, input.behaviors);
    return classifyRecordings(project, input.recordings, classifier, workshop, job, (recording) =>
      emit({ kind: 'saved', recording }),
    );
  },

  /** How the model's keypoints meet those of a recording; nothing if its poses cannot be read. */
  async fit(context: ServiceContext, { version, behavior, recording }: Asked & { recording: string }) {
    const classifier = await classifierOf(context, version, [behavior]);
    // Each lab's model was made for that lab's keypoints.
    if (labsOf(classifier.info)) return null;
    const opened = await openRecording(context, recording).catch((error: unknown) => {
      if (!isInputError(error)) throw error;
    });
    if (!opened) return null;
    const { proposal } = checkFit(classifier.info, opened, mappingFor(classifier, opened));
    const incurable = checkFit({ ...classifier.info, keypoints: [] }, opened).problems.at(0);
    return { proposal, incurable, needed: classifier.info.keypoints, offered: opened.keypoints };
  },

  async survey(context: ServiceContext, recording: string) {
    return (await openRecording(context, recording)).survey;
  },

  async explain(context: ServiceContext, asked: AskedOf & { frame: number }) {
    const { behavior, subject, frame, recording } = asked;
    const input = { ...(await applicationOf(context, asked)), behavior, subject, frame };
    return context.workshop.pool.run('explain', input, { job: context.job, near: recording, urgent: true });
  },

  /** One feature, named by its words, over a whole recording; null if the model has no such feature. */
  async signal(context: ServiceContext, asked: AskedOf & { feature: string }) {
    const column = (await featureNames(context, asked)).indexOf(asked.feature);
    if (column < 0) return null;
    const input = { ...(await applicationOf(context, asked)), subject: asked.subject, column };
    return context.workshop.pool.run('signal', input, { job: context.job, near: asked.recording, urgent: true });
  },

  features: featureNames,

  async suggest(context: ServiceContext, { version, behavior }: Asked) {
    const { project, workshop, job } = context;
    const reports = await readReports(project.folder, version);
    const contradictions = version.behaviors.flatMap(({ name }, i) =>
      name === behavior ? (reports[i]?.heldOut?.contradictions ?? []) : [],
    );
    return suggestNext(project, await classifierOf(context, version, [behavior]), contradictions, workshop, job);
  },

  /** Measured on the labels as they are now, and kept in the version's report. */
  async learningCurve({ project, workshop, job }: ServiceContext, { version, behavior, lab }: Asked) {
    const settings = learningSettings(project.settings);
    const labels =
      lab && settings.modelPer ? labelsOfLab(await readProjectLabels(project), settings.modelPer, lab) : undefined;
    const request = { behaviors: [behavior], settings, labels };
    const { recordings, behaviors, options } = await prepareTraining(project, request, workshop, partOf(job, 0, 0.05));
    const curves = await learningCurves(recordings, behaviors, options, stepsIn(workshop, partOf(job, 0.05, 1)));
    const reports = (await readReports(project.folder, version)).map((report, i) => ({
      ...report,
      learningCurve:
        curves[
          behaviors.findIndex(({ name }) => name === version.behaviors[i].name && lab === version.behaviors[i].lab)
        ] ?? report.learningCurve,
    }));
    if (reports.length > 0) await project.folder.write(reportPath(version.number), encodeReports(reports));
  },

  importModel: ({ project }: ServiceContext, { name, bytes }: { name: string; bytes: Uint8Array }) =>
    importVersion(project.folder, name, bytes),

  jabsOffers: ({ project, workshop, job }: ServiceContext) => surveyOffers(project, workshop, job),

  exportTraining({ project, job }: ServiceContext, behavior: string | undefined) {
    const classifier = classifierTypeOf(learningSettings(project.settings).learner);
    return exportTraining(project, behavior, { classifier }, job);
  },

  /** With the export's own classifier type and seed. Like an imported model, it is not in use until it is chosen. */
  async trainFromExport({ project, workshop, job }: ServiceContext, file: File) {
    const source = await handleSource(file.name, file, async () => null);
    const { model } = await trainFromExport(source, {}, workshop.pool, job);
    job.signal?.throwIfAborted();
    return importVersion(project.folder, file.name, encodeModel(model));
  },

  moveThreshold: ({ project }: ServiceContext, { version, behavior, threshold, lab }: Asked & { threshold: number }) =>
    addWithThreshold(project.folder, version, behavior, threshold, lab),

  async rename({ project, job }: ServiceContext, { from, to }: { from: string; to: string }) {
    const warnings = await renameModelsAndPredictions(project, from, to, job);
    await renameInLastMap(project, from, to);
    return warnings;
  },
};

export type ServiceName = keyof typeof services;
export type ServiceInput<Name extends ServiceName> = Parameters<(typeof services)[Name]>[1];
export type ServiceResult<Name extends ServiceName> = Awaited<ReturnType<(typeof services)[Name]>>;
