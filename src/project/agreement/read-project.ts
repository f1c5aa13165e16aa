import type { Durations } from '../../core/agreement/durations.ts';
import type { RatedRecording, Rating, Study } from '../../core/agreement/study.ts';
import { InputError, isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { listTracks } from '../../core/labels/labels.ts';
import { coveredFrames } from '../../core/team/assignments.ts';
import { subtract } from '../../core/tracks/interval.ts';
import { plural } from '../../core/words.ts';
import { behaviorsIn, listBehaviors } from '../behaviors.ts';
import { readFacts } from '../facts.ts';
import type { Project } from '../project.ts';
import type { SourceInfo, SourceRecording } from '../sources/source.ts';
import { describeRecording, listSources, readSource } from '../sources/sources.ts';
import { readWork } from '../team/team-files.ts';
import { ASSUMED_FPS } from '../timing.ts';

export interface ReadStudy {
  study: Study;
  /** What was assumed or passed over. */
  notices: string[];
  /** What could not be read, and is left out. */
  problems: string[];
  /** For labels that are not counted while unlabeled frames are idle. */
  unfinished?: string[];
  /** Whether the labels count frames at a rate that nothing states. */
  rateUnknown?: boolean;
  /** For label files in the app: those of their recordings that the project has. */
  playable?: string[];
}

export interface ProjectQuery {
  /** Annotators' names or sources' ids; all annotators when left out. */
  raters?: readonly string[];
  /** The rate of recordings whose files state none. */
  fps?: number;
}

const ANNOTATOR = 'annotator:';

const annotatorOf = ({ id }: SourceInfo) => (id.startsWith(ANNOTATOR) ? id.slice(ANNOTATOR.length) : undefined);

async function chooseRaters(project: Project, wanted?: readonly string[]): Promise<SourceInfo[]> {
  const sources = await listSources(project);
  if (!wanted) return sources.filter(annotatorOf);
  const chosen = wanted.map((name) => {
    const found = sources.find((one) => annotatorOf(one) === name) ?? sources.find(({ id }) => id === name);
    if (found) return found;
    const known = sources.map((one) => annotatorOf(one) ?? one.id).join(', ');
    throw new InputError(`This project has no annotator or source “${name}”. It has: ${known}.`);
  });
  return [...new Set(chosen)];
}

async function raterOf(project: Project, source: SourceInfo) {
  const annotator = annotatorOf(source);
  const work = annotator === undefined ? { assigned: [], done: [] } : await readWork(project.folder, annotator);
  return {
    name: annotator ?? source.name,
    async rate(recording: SourceRecording): Promise<Rating | undefined> {
      const { tracks } = await readSource(project, recording, source.id);
      const scope = coveredFrames(work, recording, tracks.size > 0);
      return tracks.size > 0 || scope.length > 0 ? { tracks, scope } : undefined;
    },
  };
}

function unfinishedWork(raters: readonly string[], recordings: readonly RatedRecording[]): string[] {
  const isOutside = (rating: Rating | undefined, frames: number) =>
    rating &&
    listTracks(rating.tracks).some(({ track }) =>
      subtract(track, rating.scope ?? []).some(({ start }) => start < frames),
    );
  return raters.flatMap((rater, r) => {
    const count = recordings.filter(({ ratings, frames }) => isOutside(ratings[r], frames)).length;
    return count > 0
      ? `In ${plural(count, 'recording')}, ${rater} has labels outside what is marked as done. They are not counted.`
      : [];
  });
}

/** A recording that cannot be read for one rater is left out for all. */
export async function readProjectStudy(project: Project, query: ProjectQuery, job: Job = {}): Promise<ReadStudy> {
  const raters = await Promise.all((await chooseRaters(project, query.raters)).map((one) => raterOf(project, one)));
  const [recordings, problems] = [[] as RatedRecording[], [] as string[]];
  let assumed = 0;
  for (const [i, { id }] of (raters.length > 0 ? project.recordings : []).entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / project.recordings.length, 'Reading labels');
    try {
      const recording = await describeRecording(project, id, query.fps);
      const ratings = await Promise.all(raters.map((rater) => rater.rate(recording)));
      if (!ratings.some(Boolean)) continue;
      if (recording.frames === 0)
        throw new InputError(`${id}: its length is not known, since its files cannot be read.`);
      recordings.push({ id, frames: recording.frames, fps: recording.fps, ratings });
      assumed += +recording.fpsAssumed;
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(error.message);
    }
  }
  const found = recordings.flatMap(({ ratings }) => ratings.flatMap((own) => (own ? behaviorsIn(own.tracks) : [])));
  const behaviors = listBehaviors(project, found)
    .filter(({ name }) => found.some((one) => one.name === name))
    .map(({ name, subject, group }) => ({ name, subject, group }));
  const names = raters.map(({ name }) => name);
  return {
    study: { raters: names, behaviors, recordings },
    notices:
      assumed > 0 ? [`No rate is stated for ${plural(assumed, 'recording')}, so ${ASSUMED_FPS} fps is assumed.`] : [],
    problems,
    unfinished: unfinishedWork(names, recordings),
  };
}

export const VIDEO_LENGTH = 'Video length';

export async function readVideoLengths(project: Project, job: Job = {}) {
  const videos: Durations = { name: VIDEO_LENGTH, values: [] };
  const problems: string[] = [];
  for (const files of project.recordings.filter(({ video }) => video)) {
    job.signal?.throwIfAborted();
    const { video, videoProblem } = await readFacts(project.folder, files);
    if (video) videos.values.push({ recording: files.id, value: video.frames / video.fps });
    else if (videoProblem) problems.push(videoProblem);
  }
  return { videos, problems };
}
