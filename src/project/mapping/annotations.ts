import { memorySource } from '../../core/bytes.ts';
import { fileError, isInputError } from '../../core/errors.ts';
import { suggestName } from '../../core/expressions/nearest-name.ts';
import type { Job } from '../../core/job.ts';
import { listTracks, type NamedTrack } from '../../core/labels/labels.ts';
import { annotationLabels } from '../../core/mapping/annotations.ts';
import { INACTIVE } from '../../core/mapping/voting.ts';
import { clip, type Interval, runsOf } from '../../core/tracks/interval.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import { boutsOf, toFrameStates } from '../../core/tracks/track.ts';
import { readBastyAnnotations } from '../../formats/basty/annotations.ts';
import { MAP_PLAN_PATH } from '../../formats/map-plan/schema.ts';
import { PlanMistake } from '../../formats/plan/mistake.ts';
import { readNamedFile } from '../named-files.ts';
import { describeRecording, findSource, readSource } from '../sources/sources.ts';
import { FIRST_BEHAVIOR } from './map-tracks.ts';
import { keyOf, keyOfArray } from './store.ts';
import { eachSeries, recordingCalled, type Series, type Study } from './study.ts';

/** The label of badly tracked frames, whatever it is called. */
export const NOISE = 2;

/** By behavior, the frames without a label in which that behavior, at least, is known to be absent. */
type Absences = ReadonlyMap<string, readonly Interval[]>;

export interface Annotations {
  names: string[];
  /** For each annotated series, a label for each frame, or -1 where it is unknown. */
  bySeries: Map<Series, { labels: Int16Array; absences: Absences; key: string }>;
}

/** Finds a file that the plan names. */
export type FileReader = (name: string) => Promise<Uint8Array | null>;

type Labeled = ReturnType<typeof annotationLabels> & { absences?: Absences };

/** A frame is inactive only where every behavior is known to be absent. */
function fromTracks(study: Study, { frames }: Series, tracks: NamedTrack[], behaviors: string[]): Labeled {
  const bouts = tracks.flatMap(({ behavior, track }) =>
    track.flatMap(({ start, end, present }) =>
      present && start < frames ? { behavior, start, end: Math.min(end, frames) } : [],
    ),
  );
  const labeled = annotationLabels(bouts, frames, study.plan.annotations);
  const needed = behaviors.filter((behavior) => behavior !== labeled.names[INACTIVE]);
  const absences = new Uint16Array(frames);
  for (const { behavior, track } of tracks) {
    if (needed.includes(behavior)) toFrameStates(track, frames).forEach((state, i) => (absences[i] += +(state === 0)));
  }
  absences.forEach(
    (count, i) => count > 0 && count === needed.length && labeled.labels[i] < 0 && (labeled.labels[i] = INACTIVE),
  );
  const unlabeled = runsOf(labeled.labels, -1);
  const partial = tracks.map(
    ({ behavior, track }) => [behavior, boutsOf(track, false).flatMap((bout) => clip(unlabeled, bout))] as const,
  );
  return { ...labeled, absences: new Map(partial.filter(([, frames]) => frames.length > 0)) };
}

async function fromSource(study: Study, job: Job): Promise<Map<Series, Labeled>> {
  const { project, plan } = study;
  const { source = 'manual', behaviors: wanted } = plan.annotations ?? {};
  if (source === 'none') return new Map();
  await findSource(project, source).catch((error: unknown) => {
    throw isInputError(error) ? new PlanMistake(['annotations', 'source'], error.message) : error;
  });
  const found = new Map<Series, NamedTrack[]>();
  await eachSeries(study, job, 'Reading labels', async (series) => {
    const recording = await describeRecording(project, series.recording, plan.fps);
    const { tracks } = await readSource(project, recording, source, undefined, true);
    found.set(
      series,
      listTracks(tracks).filter(({ subject }) => subject === animalSubject(series.animal)),
    );
  });
  const all = [...new Set([...found.values()].flat().map(({ behavior }) => behavior))];
  wanted?.forEach((name, i) => {
    const cause = `no animal has labels of “${name}”.${suggestName(name, all)}`;
    if (!all.includes(name)) throw new PlanMistake(['annotations', 'behaviors', i], cause);
  });
  const points = project.settings.behaviors.flatMap(({ name, kind }) => (kind === 'point' ? name : []));
  const behaviors = wanted ?? all.filter((name) => !points.includes(name));
  return new Map(
    [...found].flatMap(([series, tracks]) => {
      const own = tracks.filter(({ behavior }) => behaviors.includes(behavior));
      return own.length > 0 ? [[series, fromTracks(study, series, own, behaviors)]] : [];
    }),
  );
}

async function fromFiles(study: Study, readFile: FileReader, job: Job): Promise<Map<Series, Labeled>> {
  const { project, plan } = study;
  const ids = project.recordings.flatMap(({ id, pose }) => (pose ? id : []));
  const files = new Map(
    Object.entries(plan.annotations?.files ?? {}).map(([name, file]) => {
      const path = ['annotations', 'files', name];
      return [recordingCalled(ids, name, path), { file, path }];
    }),
  );
  const found = new Map<Series, Labeled>();
  await eachSeries(study, job, 'Reading annotations', async (series) => {
    const { file, path } = files.get(series.recording) ?? {};
    if (!file || !path) return;
    if (series.seen.length > 1)
      throw new PlanMistake(
        path,
        'the recording has several animals, and such a table is for one. Import it as labels.',
      );
    const bytes = await readFile(file);
    if (!bytes) throw new PlanMistake(path, `there is no file “${file}”.`);
    const bouts = await readBastyAnnotations(memorySource(file, bytes));
    const last = bouts.reduce((most, { end }) => Math.max(most, end), 0);
    if (last > series.frames + series.fps)
      throw fileError(file, `it runs to frame ${last}, and ${series.recording} has ${series.frames} frames.`);
    found.set(series, annotationLabels(bouts, series.frames, plan.annotations));
  });
  return found;
}

/** From the plan's annotation files if it has any, else from a source; numbered alike in all recordings. */
export async function readAnnotations(study: Study, job: Job, readFile?: FileReader): Promise<Annotations> {
  const { project, plan } = study;
  const inProject: FileReader = (name) => readNamedFile(project.folder, MAP_PLAN_PATH.replace(/[^/]+$/, ''), name);
  const found = await (plan.annotations?.files ? fromFiles(study, readFile ?? inProject, job) : fromSource(study, job));
  const behaviors = new Set([...found.values()].flatMap(({ names }) => names.slice(FIRST_BEHAVIOR)));
  const names = [...annotationLabels([], 0, plan.annotations).names, ...[...behaviors].sort()];
  const bySeries: Annotations['bySeries'] = new Map();
  for (const [series, own] of found) {
    const numbers = own.names.map((name) => names.indexOf(name));
    const labels = own.labels.map((label) => (label < 0 ? -1 : numbers[label]));
    const { absences = new Map() } = own;
    const key = keyOf(keyOfArray(labels), [...absences]);
    if (absences.size > 0 || labels.some((label) => label >= 0)) bySeries.set(series, { labels, absences, key });
  }
  return { names, bySeries };
}
