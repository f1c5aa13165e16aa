import { frameScore, type FrameScore, frameScoresByVideo } from '../../core/bouts/frame-scores.ts';
import { groupBy } from '../../core/collections.ts';
import { runsOfStates, trackOfRuns } from '../../core/bouts/filter.ts';
import * as truth from '../../core/bouts/ground-truth.ts';
import { fileError, InputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { pacer } from '../../core/learn/learner.ts';
import { clip, totalFrames } from '../../core/tracks/interval.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import type { Folder } from '../../storage/folder.ts';
import { baseName, withoutExtension } from '../paths.ts';
import type { Project } from '../project.ts';
import { eachRecording, findSource, readSource } from '../sources/sources.ts';
import { tableNames } from './find.ts';
import { eachPredicted } from './from-folder.ts';
import { subjectsOf } from './from-source.ts';
import { listNames, orProblem } from './gather.ts';
import { readTruthFiles, type TruthFile } from './truth-files.ts';
import { readVideoFps } from './video-files.ts';

export interface EvaluationRequest extends truth.Scan {
  behavior: string;
  /** Only this many frames of each video count, from its start. */
  firstFrames?: number;
}

export interface Evaluation extends truth.ScanResult {
  request: EvaluationRequest;
  comparisons: truth.Comparison[];
  byVideo: FrameScore[];
  pooled: FrameScore;
  problems: string[];
  warnings: string[];
}

const MOST_SCORES = 200_000;
const READING_SHARE = 0.7;
/** Labels leave out the frames in which an animal is lost, so complete ones cover a little less than all. */
const COMPLETE_SHARE = 0.9;

function checkScan({ stitches, minBouts, thresholds }: truth.Scan): void {
  const count = stitches.length * minBouts.length * thresholds.length;
  if (count === 0) throw new InputError('The scan needs at least one stitch gap, minimum length and threshold.');
  if (count > MOST_SCORES) throw new InputError(`The scan has ${count} combinations, and the limit is ${MOST_SCORES}.`);
}

async function score(
  found: readonly truth.Comparison[],
  request: EvaluationRequest,
  { problems, warnings }: Pick<Evaluation, 'problems' | 'warnings'>,
  job: Job,
): Promise<Evaluation> {
  const { behavior, labeledOnly, firstFrames = Infinity } = request;
  const unlabeled = found.filter((one) => one.truth.length === 0).map((one) => `${one.video} (animal ${one.subject})`);
  const comparisons = found
    .filter((one) => one.truth.length > 0 || !labeledOnly)
    .map((one) => {
      const whole = { start: 0, end: Math.min(one.frames, firstFrames) };
      const labels = one.truth.length > 0 ? one.truth : [{ ...whole, present: false }];
      return { ...one, frames: whole.end, truth: clip(labels, whole), predicted: clip(one.predicted, whole) };
    });
  const sum = (term: (one: truth.Comparison) => number) => comparisons.reduce((total, one) => total + term(one), 0);
  const share = sum((one) => totalFrames(one.truth)) / sum(({ frames }) => frames);
  if (!labeledOnly && unlabeled.length > 0)
    warnings.push(
      `There are no labels of ${behavior} for ${listNames(unlabeled)}, so all their frames count as not ${behavior}.`,
    );
  if (!labeledOnly && share < COMPLETE_SHARE)
    warnings.push(
      `Only ${Math.round(100 * share)}% of the frames are labeled, and bouts predicted in the rest count as false. Scoring labeled frames only (--labeled-only) leaves them out.`,
    );
  const pace = pacer(partOf(job, READING_SHARE, 1), 'Trying settings');
  return {
    ...(await truth.scanSettings(comparisons, request, pace)),
    request,
    comparisons,
    byVideo: frameScoresByVideo(comparisons),
    pooled: frameScore('All videos', comparisons),
    problems,
    warnings,
  };
}

/** The annotation file of a video: the one of its name, or of its path where the name is not enough. */
function truthFinder(files: readonly TruthFile[]) {
  const byName = groupBy(files, ({ id }) => baseName(id));
  return ({ id, name }: { id: string; name: string }): TruthFile | undefined => {
    const namesakes = byName.get(baseName(id)) ?? [];
    if (namesakes.length === 0 || (namesakes.length === 1 && name === baseName(id))) return namesakes[0];
    const fitting = namesakes.filter((file) => file.id === id);
    if (fitting.length === 1) return fitting[0];
    const listed = namesakes.map(({ path }) => path).join(', ');
    throw fileError(
      id,
      `it is not clear which labels are this video's (${listed}). Give folders with one of each name.`,
    );
  };
}

/** Scores the prediction files below one folder against JABS's annotation files below another. */
export async function evaluateFolders(
  folders: { truth: Folder; predictions: Folder },
  request: EvaluationRequest,
  job: Job,
): Promise<Evaluation> {
  checkScan(request);
  const { behavior } = request;
  const [problems, warnings, unpredicted]: string[][] = [[], [], []];
  const files = await readTruthFiles(folders.truth, behavior, problems);
  const [unmatched, findTruth] = [new Set(files), truthFinder(files)];
  // A video whose labels cannot be read must not pass for one without the behavior.
  const damaged = problems.map((problem) => baseName(withoutExtension(problem.slice(0, problem.indexOf(': ')))));
  const comparisons: truth.Comparison[] = [];
  const videos = eachPredicted(folders.predictions, [behavior], partOf(job, 0, READING_SHARE), problems);
  for await (const { video, states, frames } of videos) {
    const file = findTruth(video);
    if (file) unmatched.delete(file);
    else if (damaged.includes(baseName(video.id))) continue;
    const fps = await readVideoFps(folders.predictions, video);
    const predicted = new Map(states.get(behavior)?.map((own, animal) => [animalSubject(animal), own]));
    if (predicted.size === 0 && file?.tracks.size) unpredicted.push(video.name);
    for (const subject of new Set([...predicted.keys(), ...(file?.tracks.keys() ?? [])])) {
      const labels = file?.tracks.get(subject) ?? [];
      comparisons.push({
        video: video.name,
        fps,
        subject,
        frames: Math.max(frames, labels.at(-1)?.end ?? 0),
        truth: labels,
        predicted: trackOfRuns(runsOfStates(predicted.get(subject) ?? [])),
      });
    }
  }
  const absent = [...unmatched].filter(({ tracks }) => tracks.size > 0).map(({ id }) => baseName(id));
  if (comparisons.every((one) => one.truth.length === 0))
    throw fileError(
      folders.predictions.name,
      [`it has none of the labeled videos (${listNames(absent)}).`, ...problems].join('\n'),
    );
  if (absent.length > 0)
    warnings.push(`Labeled, but left out for want of poses and predictions: ${listNames(absent)}.`);
  if (unpredicted.length > 0)
    warnings.push(`${behavior} is not predicted in ${listNames(unpredicted)}, so their bouts count as missed.`);
  return score(comparisons, request, { problems, warnings }, job);
}

/** Scores one of a project's sources against another, in the recordings of which both say something. */
export async function evaluateSources(
  project: Project,
  request: EvaluationRequest & { truth: string; source: string },
  job: Job,
): Promise<Evaluation> {
  checkScan(request);
  await findSource(project, request.source);
  const { behavior } = request;
  const [problems, unpredicted]: string[][] = [[], []];
  const names = tableNames(project.recordings.map(({ id }) => id));
  const comparisons: truth.Comparison[] = [];
  const query = { source: request.truth, behaviors: [behavior] };
  const labeled = eachRecording(project, query, partOf(job, 0, READING_SHARE), (text) => problems.push(text));
  for await (const { recording, tracks } of labeled) {
    if (!tracks.has(behavior)) continue;
    const { id, frames, fps } = recording;
    const video = names.get(id) ?? id;
    const predicted = (await orProblem(problems, readSource(project, recording, request.source, [behavior])))?.tracks;
    if (predicted && !predicted.has(behavior)) unpredicted.push(video);
    if (!predicted?.has(behavior)) continue;
    for (const subject of new Set(
      [tracks, predicted].flatMap((side) => subjectsOf(project, behavior, recording, side)),
    )) {
      const [labels, answers] = [tracks, predicted].map((side) => trackOf(side, behavior, subject));
      comparisons.push({ video, recording: id, subject, frames, fps, truth: labels, predicted: answers });
    }
  }
  const warnings =
    unpredicted.length > 0 ? [`Labeled, but left out for want of predictions: ${listNames(unpredicted)}.`] : [];
  return score(comparisons, request, { problems, warnings }, job);
}
