import { InputError, isInputError } from '../../core/errors.ts';
import type { DurationRange } from '../../core/evaluation/blocks.ts';
import type { Decoding } from '../../core/evaluation/decoding.ts';
import { type Evaluation, scoreSeries, type SeriesScore } from '../../core/evaluation/evaluation.ts';
import { type Job, partOf } from '../../core/job.ts';
import { listTracks } from '../../core/labels/labels.ts';
import { learnedByAll } from '../../core/learn/fold-models.ts';
import { classProbabilities, labeledClasses, predictedClasses, smoothGroups } from '../../core/learn/groups.ts';
import { atRate, countTransitions, DEFAULT_STAY, transitionsWithout } from '../../core/learn/hmm.ts';
import { labelsOf } from '../../core/learn/training/labels.ts';
import { subtract } from '../../core/tracks/interval.ts';
import { animalsOf, kindOf, type Subject } from '../../core/tracks/subject.ts';
import type { Track } from '../../core/tracks/track.ts';
import { labeledIds } from '../labels/recovery.ts';
import { listVersions, wasTrainedHere } from '../learning/model-index.ts';
import { Workbench } from '../learning/workbench.ts';
import type { Project } from '../project.ts';
import type { SourceRecording } from '../sources/source.ts';
import { eachRecording } from '../sources/sources.ts';
import { heldOutAnswers, isFor, openVersion, partsOf, type ScoredModel } from './held-out.ts';
import { durationWarnings, modelNotes, transitionNotes } from './notes.ts';

export interface ModelChoices {
  /** Score this member against everything else, and not its whole group. */
  alone?: string;
  /** The model's own unless given. Only a whole group is smoothed. */
  decoding?: Partial<Decoding>;
  durations?: DurationRange[];
  /** The rate of recordings whose files state none. */
  fps?: number;
}

interface Labeled {
  recording: SourceRecording;
  /** With a track for each behavior that is scored. */
  subjects: { subject: Subject; tracks: Track[] }[];
}

/** People's labels as they are now, less those that no fit is new to. */
async function readTruth(project: Project, part: ScoredModel, scored: number[], fps: number | undefined, job: Job) {
  const { behaviors } = part.model;
  const ids = new Set(await labeledIds(project.folder));
  const recordings = project.recordings.flatMap(({ id, pose }) =>
    pose && ids.has(id) && isFor(part, project, id) ? id : [],
  );
  const query = { source: 'manual', recordings, behaviors: behaviors.map(({ name }) => name), fps };
  const [labeled, warnings]: [Labeled[], string[]] = [[], []];
  for await (const { recording, tracks } of eachRecording(project, query, job, (problem) => warnings.push(problem))) {
    const own = {
      ...recording,
      tracks: listTracks(tracks).filter(({ subject }) => kindOf(subject) === behaviors[0].subjects),
    };
    const byBehavior = scored.map((i) => labelsOf([own], behaviors, behaviors[i]));
    const subjects = [...new Set(byBehavior.flat().map(({ subject }) => subject))]
      .filter((subject) => animalsOf(subject).every((animal) => animal < recording.animals.length))
      .sort()
      .map((subject) => {
        const trackOf = (member: number, i: number) =>
          subtract(
            byBehavior[i].find((labels) => labels.subject === subject)?.track ?? [],
            part.folds ? learnedByAll(part.folds[member], recording.id, subject, recording.frames) : [],
          );
        return { subject, tracks: scored.map(trackOf) };
      })
      .filter((one) => labeledClasses(one.tracks, recording.frames).some((label) => label >= 0));
    if (byBehavior.flat().length > 0) labeled.push({ recording, subjects });
  }
  return { labeled, warnings };
}

function subjectName(subject: Subject, { animals }: SourceRecording): string {
  return `animal ${animalsOf(subject)
    .map((animal) => animals[animal])
    .join(' to ')}`;
}

/** Scores one exclusive group, or one behavior, on the project's labels. */
export async function evaluatePart(
  project: Project,
  part: ScoredModel,
  choices: ModelChoices,
  job: Job = {},
): Promise<Evaluation> {
  const { behaviors, fps: modelFps } = part.model;
  const scored = [...behaviors.keys()].filter((i) => (choices.alone ?? behaviors[i].name) === behaviors[i].name);
  const names = scored.map((i) => behaviors[i].name);
  const isGroup = choices.alone === undefined && behaviors[0].group !== undefined;
  const labels = [...names, names.length > 1 ? 'None of these' : `Not ${names[0]}`];
  const wanted = isGroup ? choices.decoding : undefined;
  const { hmm } = behaviors[0];
  const decoding: Decoding = {
    method: wanted?.method ?? hmm?.method ?? 'none',
    stay: wanted?.stay ?? hmm?.stay ?? DEFAULT_STAY,
  };

  const { labeled, warnings } = await readTruth(project, part, scored, choices.fps, partOf(job, 0, 0.1));
  const counts = new Map(
    labeled.map(({ recording: { id, frames }, subjects }) => {
      const truths = isGroup ? subjects.map(({ tracks }) => labeledClasses(tracks, frames)) : [];
      return [id, countTransitions(labels.length, truths)];
    }),
  );
  const bench = new Workbench(project.folder);
  const all = labeled.flatMap(({ recording, subjects }) => subjects.map((own) => ({ recording, ...own })));
  const series: SeriesScore[] = [];
  let unanswered = 0;
  for (const [i, { recording, subject, tracks }] of all.entries()) {
    const { id, fps } = recording;
    const share = partOf(partOf(job, 0.1, 1), i / all.length, (i + 1) / all.length);
    job.signal?.throwIfAborted();
    const raw = await heldOutAnswers(project, bench, part, { id, fps, subject }, share).catch((error: unknown) => {
      if (!isInputError(error)) throw error;
      warnings.push(`${error.message} The recording is left out.`);
    });
    if (!raw) continue;
    const decoded = isGroup ? raw : smoothGroups(behaviors, raw, modelFps, fps);
    const members = scored.map((member) => decoded[member]);
    const frames = members[0].states.length;
    const [truth, probabilities] = [labeledClasses(tracks, frames), classProbabilities(members)];
    truth.forEach((label, frame) => (unanswered += +(label >= 0 && Number.isNaN(probabilities[0][frame]))));
    const origin = {
      recording: id,
      part: recording.animals.length > 1 ? subjectName(subject, recording) : undefined,
      fps,
      startSeconds: 0,
      link: { recording: id, subject, first: 0, step: 1, frames },
    };
    const transitions = isGroup
      ? atRate(transitionsWithout(id, labels.length, decoding.stay, counts), modelFps, fps)
      : undefined;
    const own = { ...origin, truth, probabilities, predicted: predictedClasses(members) };
    series.push(scoreSeries(own, labels.length, decoding.method, transitions));
  }
  if (series.length === 0) {
    const problem = `There are no labels of “${names.join('”, “')}” that the model did not learn from.`;
    throw new InputError(
      [...new Set(warnings), `${problem} Label another recording, or more bouts and train again.`].join('\n'),
    );
  }

  const said = modelNotes(project, part, { labeled: labeled.map(({ recording }) => recording.id), unanswered, labels });
  return {
    labels,
    behaviors: names,
    decoding,
    durations: choices.durations,
    series,
    notes: [...said.notes, ...(isGroup ? transitionNotes(decoding, counts.size) : [])],
    warnings: [...new Set([...said.warnings, ...warnings]), ...durationWarnings(series, choices.durations)],
  };
}

interface VersionRequest extends Pick<ModelChoices, 'decoding'> {
  version: number;
  behavior: string;
  wholeGroup: boolean;
  lab?: string;
}

export async function evaluateVersion(project: Project, request: VersionRequest, job: Job): Promise<Evaluation> {
  const { behavior, wholeGroup, lab, ...choices } = request;
  const version = (await listVersions(project.folder)).find(({ number }) => number === request.version);
  const parts = version ? partsOf(await openVersion(project, version)) : [];
  const part = parts.find((own) => own.lab?.value === lab && own.model.behaviors.some(({ name }) => name === behavior));
  if (!part) throw new InputError(`Version ${request.version} of “${behavior}” is no longer there.`);
  if (!part.folds && version && wasTrainedHere(version))
    throw new InputError('This version did not keep its folds, so it cannot be scored fairly. Train again.');
  return evaluatePart(project, part, { ...choices, alone: wholeGroup ? undefined : behavior }, job);
}
