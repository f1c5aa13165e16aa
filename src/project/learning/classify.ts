import { fileError, isCancellation, isInputError, messageOf } from '../../core/errors.ts';
import type { JabsOffer } from '../../core/features/jabs/description.ts';
import { checkJabsOffer } from '../../core/features/jabs/jabs.ts';
import { groupBy } from '../../core/collections.ts';
import { type Job, partOf } from '../../core/job.ts';
import type { Correction } from '../../core/labels/corrections.ts';
import { checkFit, type KeypointMapping, type PoseOutline } from '../../core/learn/check-fit.ts';
import { labsOf } from '../../core/learn/labs.ts';
import type { ModelInfo } from '../../core/learn/model.ts';
import { agentKey } from '../../core/learn/predict.ts';
import { subjectsOf } from '../../core/learn/subjects.ts';
import { sharesOf } from '../../core/learn/training/fitting.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import type { Prediction, Predictions } from '../../core/tracks/prediction.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { withIdentityCount } from '../../formats/jabs/project.ts';
import type { Backend } from '../../formats/onnx/runner.ts';
import { mapLimited } from '../files.ts';
import { naming } from '../jabs-features/naming.ts';
import { readLabels } from '../labels/recovery.ts';
import { findRecording, jabsVideoName, type Project, updateJabsProject } from '../project.ts';
import { classifierFor } from './lab-classifier.ts';
import type { Pool } from './pool.ts';
import { tagsOf } from './tags.ts';
import type { Application } from './tasks.ts';
import type { ModelFile } from './versions.ts';
import type { Workshop } from './workshop.ts';

/** A worker costs some 100 MB, which shorter pieces would not repay. */
const PIECE_FRAMES = 65_536;
const MAX_PIECES = 16;

/** A model and how to run it. Of the behaviors in the file, only those in `info` are predicted. */
export interface Classifier {
  file: ModelFile;
  info: ModelInfo;
  mapping?: KeypointMapping;
  backend: Backend | 'auto';
}

/** The cuts depend on the recording alone, so the result is the same on any number of workers. */
function piecesOf(frames: number): Interval[] {
  const count = Math.min(MAX_PIECES, Math.ceil(frames / PIECE_FRAMES));
  const cut = (i: number) => Math.round((i * frames) / count);
  return Array.from({ length: count }, (_, i) => ({ start: cut(i), end: cut(i + 1) }));
}

/** In a project whose recordings have different skeletons, the mapping is for those that have its keypoints. */
export function mappingFor({ mapping = new Map() }: Pick<Classifier, 'mapping'>, { keypoints }: PoseOutline) {
  return new Map([...mapping].filter(([, source]) => keypoints.includes(source)));
}

export function refuseMisfit(
  name: string,
  info: ModelInfo,
  pose: PoseOutline & { offer: JabsOffer },
  mapping: KeypointMapping,
): void {
  const { problems } = checkFit(info, pose, mapping);
  if (problems.length > 0) throw fileError(name, problems.join(' '));
  const { features } = info;
  if (features.name === 'jabs') naming(name, () => checkJabsOffer(features, pose.offer));
}

/** Predicts every animal and pair of one pose. */
export async function predictAll(
  pool: Pool,
  { info, backend }: Classifier,
  application: Application,
  { frames, animals, near }: { frames: number; animals: number; near?: string },
  job: Job,
): Promise<{ predictions: Predictions; backend?: Backend }> {
  const predictions = new Map<string, Map<Subject, Prediction>>();
  for (const { name, subjects, decoding, hmm } of info.behaviors) {
    const blank = () => ({ states: new Int8Array(frames), probability: new Float32Array(frames) });
    const threshold = hmm ? undefined : decoding.threshold;
    predictions.set(name, new Map(subjectsOf(animals, subjects).map((own) => [own, { ...blank(), threshold }])));
  }
  const subjects = new Set([...predictions.values()].flatMap((bySubject) => [...bySubject.keys()]));
  // An HMM carries each frame's evidence to the ends of the recording.
  const withoutHmm = info.behaviors.every(({ hmm }) => !hmm);
  const ranges = withoutHmm ? piecesOf(frames) : [{ start: 0, end: frames }];
  const byAgent = [...groupBy(subjects, agentKey).values()];
  const pieces = byAgent.flatMap((subjects) => ranges.map((range) => ({ subjects, range })));
  const jobs = sharesOf(job, pieces.length);
  const used = await Promise.all(
    pieces.map(async ({ subjects, range }, i) => {
      const input = { ...application, subjects, range, backend, withoutHmm };
      const result = await pool.run('predict', input, { job: jobs[i], near });
      subjects.forEach((subject, index) => {
        for (const { behavior, states, probability } of result.bySubject[index]) {
          const whole = predictions.get(behavior)?.get(subject);
          whole?.states.set(states, range.start);
          whole?.probability.set(probability, range.start);
        }
      });
      jobs[i].progress?.(1, 'Predicting');
      return result.backend;
    }),
  );
  return { predictions, backend: used.at(-1) };
}

/** The classifier itself or, if it has a model for each lab, that of the recording's. */
export function classifierOfRecording(project: Project, id: string, classifier: Classifier): Classifier {
  const tag = labsOf(classifier.info)?.tag;
  return tag === undefined
    ? classifier
    : classifierFor(classifier, tagsOf(project, findRecording(project, id)).get(tag), id);
}

/** Reads a recording's poses, and throws unless the model fits them. `info` is of the model that will run. */
export async function applyTo(
  project: Project,
  id: string,
  given: Classifier,
  workshop: Workshop,
  job: Job,
  swaps?: readonly Correction[],
) {
  const classifier = classifierOfRecording(project, id, given);
  const corrections = swaps ?? (await readLabels(project.folder, id)).corrections;
  const opened = await workshop.open(project, findRecording(project, id), corrections, job);
  const mapping = mappingFor(classifier, opened);
  refuseMisfit(opened.ref.files.pose, classifier.info, opened, mapping);
  return {
    opened,
    info: classifier.info,
    application: { file: classifier.file, ref: opened.ref, fps: opened.fps, mapping },
  };
}

interface Classified {
  done: string[];
  /** One for each recording that failed. */
  warnings: string[];
  backend?: Backend;
}

/** Predicts and saves recordings, the first of them before any other. One that fails, fails alone. */
export async function classifyRecordings(
  project: Project,
  ids: readonly string[],
  classifier: Classifier,
  workshop: Workshop,
  job: Job = {},
  onSaved?: (id: string) => Promise<void>,
): Promise<Classified> {
  const { pool } = workshop;
  const result: Classified = { done: [], warnings: [] };
  const counts = new Map<string, number>();
  const jobs = sharesOf(job, ids.length);
  const classify = async (index: number) => {
    if (job.signal?.aborted) return;
    const id = ids[index];
    try {
      const { opened, info, application } = await applyTo(project, id, classifier, workshop, job);
      // None of these behaviors was labeled in the recording's lab.
      if (info.behaviors.length === 0) return jobs[index].progress?.(1, 'Predicting');
      const size = { ...opened, near: id };
      const { predictions, backend } = await predictAll(
        pool,
        { ...classifier, info },
        application,
        size,
        partOf(jobs[index], 0, 0.9),
      );
      job.signal?.throwIfAborted();
      // Once begun, a save is seen through, so that no later one is overtaken by it.
      const { name, hash } = classifier.file;
      await pool.run(
        'save',
        { ref: opened.ref, fps: opened.fps, file: { name, hash }, predictions },
        { near: id, urgent: true },
      );
      // JABS knows only the recordings at the top of the folder.
      if (!id.includes('/')) counts.set(jabsVideoName(opened.ref.files), opened.animals);
      result.backend = backend ?? result.backend;
      result.done.push(id);
      await onSaved?.(id);
    } catch (error) {
      if (isCancellation(error)) return;
      result.warnings.push(isInputError(error) ? error.message : `${id}: it was not classified. ${messageOf(error)}`);
    }
    jobs[index].progress?.(1, 'Predicting');
  };
  if (ids.length > 0) await classify(0);
  await mapLimited([...ids.keys()].slice(1), pool.size, classify);
  await updateJabsProject(project.folder, (jabs) =>
    [...counts].reduce((next, [video, animals]) => withIdentityCount(next, video, animals), jabs),
  ).catch((error: unknown) => {
    if (!isInputError(error)) throw error;
    result.warnings.push(error.message);
  });
  job.signal?.throwIfAborted();
  return result;
}
