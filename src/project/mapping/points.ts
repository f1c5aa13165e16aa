import { isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { listTracks } from '../../core/labels/labels.ts';
import { intervalAt, runsOf } from '../../core/tracks/interval.ts';
import { animalsOf } from '../../core/tracks/subject.ts';
import { stampOf } from '../experiment/cache.ts';
import { tagsOf } from '../learning/tags.ts';
import type { Project } from '../project.ts';
import { eachRecording } from '../sources/sources.ts';
import { needLastMap, openLastMap, type OpenMap, planKeyOf } from './last-map.ts';
import { identitiesOf } from './map-tracks.ts';
import { withSavedPlan } from './saved-plan.ts';
import { chosenRecordings } from './study.ts';
import type * as view from './views.ts';

const MAX_POINTS = 200_000;

/** A view that a newer map does not have falls back to the first. */
export const viewIndex = (last: OpenMap, { view: index = 0 }: view.ViewQuery): number =>
  last.views[index] ? index : 0;

export const recordingsOf = ({ recordings }: OpenMap): view.MapRecording[] =>
  recordings.map(({ id, fps, frames }) => ({ id, fps, frames }));

/** A view's members one at a time, each with the animal that its frames belong to today. */
export async function* membersOn(project: Project, last: OpenMap, index: number, only?: string) {
  for (const series of last.views[index].members) {
    const { recording, animal } = last.series[series];
    if (only !== undefined && last.recordings[recording].id !== only) continue;
    const identities = await identitiesOf(project, last.recordings[recording]).catch(() => undefined);
    const animalAt = (frame: number) => (identities?.changed ? identities.shownNow(animal, frame) : animal);
    yield { ...(await last.points(index, series)), recording, animalAt };
  }
}

export async function thinnedPoints(project: Project, last: OpenMap, query: view.PointsQuery) {
  const members = [];
  for await (const member of membersOn(project, last, viewIndex(last, query))) members.push(member);
  const total = members.reduce((sum, { frames }) => sum + frames.length, 0);
  const count = Math.min(total, query.limit ?? MAX_POINTS);
  const [x, y] = [new Float32Array(count), new Float32Array(count)];
  const [cluster, recording, animal, frame] = [0, 0, 0, 0].map(() => new Int32Array(count));
  for (let i = 0, at = 0, first = 0; i < count; i++) {
    const row = Math.floor((i * total) / count);
    while (row >= first + members[at].frames.length) first += members[at++].frames.length;
    const own = members[at];
    [x[i], y[i]] = [own.xy[2 * (row - first)], own.xy[2 * (row - first) + 1]];
    [cluster[i], recording[i], frame[i]] = [own.cluster[row - first], own.recording, own.frames[row - first]];
    animal[i] = own.animalAt(frame[i]);
  }
  return { x, y, cluster, recording, animal, frame };
}

async function isOutdated(project: Project, last: OpenMap): Promise<boolean> {
  return withSavedPlan(project, async (plan) => {
    if (planKeyOf(plan) !== last.planKey || chosenRecordings(project, plan).join('\n') !== last.chosen.join('\n'))
      return true;
    const stamps = await Promise.all(last.recordings.map(({ id }) => stampOf(project, id, plan.fps)));
    return last.recordings.some(({ stamp }, i) => stamp !== stamps[i]);
  }).catch((error: unknown) => (isInputError(error) ? true : Promise.reject(error as Error)));
}

export async function loadMap(project: Project, query: view.PointsQuery): Promise<view.MapPoints | null> {
  const last = await openLastMap(project);
  if (!last) return null;
  // A run that was stopped while it replaced the map leaves none.
  const points = await thinnedPoints(project, last, query).catch((error: unknown) => {
    if (!isInputError(error)) throw error;
  });
  if (!points) return null;
  const { clusters } = last.views[viewIndex(last, query)];
  return {
    ...last.run,
    ...points,
    clusters,
    recordings: recordingsOf(last),
    outdated: await isOutdated(project, last),
  };
}

export async function mapPath(
  project: Project,
  query: view.ViewQuery & view.AnimalQuery,
): Promise<view.MapPath | null> {
  const last = await openLastMap(project);
  const length = last?.recordings.find(({ id }) => id === query.recording)?.frames;
  if (!last || length === undefined) return null;
  const [x, y] = [new Float32Array(length).fill(NaN), new Float32Array(length).fill(NaN)];
  const cluster = new Int32Array(length).fill(-1);
  for await (const own of membersOn(project, last, viewIndex(last, query), query.recording)) {
    own.frames.forEach((at, i) => {
      if (own.animalAt(at) === query.animal)
        [x[at], y[at], cluster[at]] = [own.xy[2 * i], own.xy[2 * i + 1], own.cluster[i]];
    });
  }
  return { x, y, cluster };
}

/** A pair's behavior colors its agent, and the scene's every animal. Where behaviors overlap, the rarer one shows. */
export async function mapColors(project: Project, query: view.ColorQuery, job: Job = {}): Promise<view.MapColors> {
  const last = await needLastMap(project);
  const { recording, animal, frame } = await thinnedPoints(project, last, query);
  const files = last.recordings.map(({ id }) => project.recordings.find((own) => own.id === id));
  if ('tag' in query) {
    const tags = files.map((own) => own && tagsOf(project, own).get(query.tag));
    const names = [...new Set(tags.filter((tag) => tag !== undefined))].sort();
    const numbers = tags.map((tag) => (tag === undefined ? -1 : names.indexOf(tag)));
    return { names, values: recording.map((at) => numbers[at]), problems: [] };
  }
  const found = new Map<string, number[]>();
  const problems: string[] = [];
  const ids = files.flatMap((own, at) => (own && recording.includes(at) ? own.id : []));
  const reading = { source: query.source, recordings: ids, tracksOnly: true };
  for await (const read of eachRecording(project, reading, job, (problem) => problems.push(problem))) {
    const runs = runsOf(
      recording,
      last.recordings.findIndex(({ id }) => id === read.recording.id),
    );
    for (const { behavior, subject, track } of listTracks(read.tracks)) {
      const points = found.get(behavior) ?? [];
      const [agent] = animalsOf(subject);
      for (const { start, end } of runs) {
        for (let i = start; i < end; i++)
          if ((agent ?? animal[i]) === animal[i] && intervalAt(track, frame[i])?.present) points.push(i);
      }
      if (points.length > 0) found.set(behavior, points);
    }
  }
  const names = [...found.keys()].sort();
  const values = new Int32Array(frame.length).fill(-1);
  for (const [name, points] of [...found].sort((a, b) => b[1].length - a[1].length)) {
    const value = names.indexOf(name);
    for (const i of points) values[i] = value;
  }
  return { names, values, problems };
}
