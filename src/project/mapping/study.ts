import { groupBy } from '../../core/collections.ts';
import { InputError, isInputError } from '../../core/errors.ts';
import { suggestName } from '../../core/expressions/nearest-name.ts';
import { type Job, partOf } from '../../core/job.ts';
import type { Correction } from '../../core/labels/corrections.ts';
import type { SpectraSettings } from '../../core/mapping/settings.ts';
import { animalName, plural } from '../../core/words.ts';
import type { MapPlan } from '../../formats/map-plan/schema.ts';
import { PlanMistake } from '../../formats/plan/mistake.ts';
import { stampOf } from '../experiment/cache.ts';
import { ByteCache } from '../learning/byte-cache.ts';
import type { Project } from '../project.ts';
import { loadRecording, type Recording } from '../recording.ts';
import { ASSUMED_FPS } from '../timing.ts';
import { automaticFor, checkParts, partsIn } from './parts.ts';
import { type MapSettings, settingsFor } from './settings.ts';
import { bytesIn, keyOf, type Slot, StageStore } from './store.ts';

/** What is known of a recording without its pose. */
interface Outline {
  recording: string;
  /** Changes whenever reading the recording would give another pose or rate. */
  stamp: string;
  fps: number;
  fpsAssumed: boolean;
  frames: number;
  dimensions: number;
  keypoints: string[];
  animals: string[];
  /** The animals that are found in some frame. */
  seen: number[];
  corrections: readonly Correction[];
}

/** One animal of one recording: what each stage works on. */
export interface Series extends Outline {
  animal: number;
  /** The recording, and the animal where it has several. */
  name: string;
}

export interface Study {
  project: Project;
  plan: MapPlan;
  settings: MapSettings;
  store: StageStore;
  /** Those that fail are taken out, and told in `problems`. */
  series: Series[];
  problems: string[];
  notices: string[];
  readPose(series: Series): Promise<Recording>;
  /** Gives back the memory of the poses that were read. */
  forgetPoses(): void;
}

const POSE_BYTES = 256 * 2 ** 20;

/** Raise it when the automatic settings choose otherwise, which leaves the other results good. */
const AUTOMATIC_VERSION = 2;

/** The automatic settings of the last whole study, which a look at one recording shares, and with them its cache. */
const LATEST: Slot = { name: 'automatic-latest', key: keyOf() };

export const slotOf = ({ recording, animal }: Series, stage: string, ...inputs: unknown[]): Slot => ({
  name: `recordings/${recording}/${animal}.${stage}`,
  key: keyOf(...inputs),
});

export function chosenRecordings(project: Project, plan: MapPlan): string[] {
  const all = project.recordings.flatMap(({ id, pose }) => (pose ? id : []));
  return [...new Set(plan.recordings?.map((name, i) => recordingCalled(all, name, ['recordings', i])) ?? all)];
}

export function recordingCalled(ids: readonly string[], name: string, path: PropertyKey[]): string {
  const found = ids.find((id) => id.normalize('NFC') === name);
  if (found !== undefined) return found;
  throw new PlanMistake(path, `the project has no recording “${name}” with a pose file.${suggestName(name, ids)}`);
}

/** Works on each item in turn, and returns those that did not fail. */
async function surviving<T>(
  items: T[],
  job: Job,
  stage: string,
  work: Work<T>,
  fail: (item: T, cause: string) => void,
) {
  const kept: T[] = [];
  for (const [i, item] of items.entries()) {
    job.signal?.throwIfAborted();
    const part = partOf(job, i / items.length, (i + 1) / items.length);
    const own: Job = { signal: job.signal, progress: (fraction) => part.progress?.(fraction, stage) };
    own.progress?.(0, stage);
    try {
      await work(item, own);
      kept.push(item);
    } catch (error) {
      if (!isInputError(error) || error instanceof PlanMistake) throw error;
      fail(item, error.message);
    }
  }
  return kept;
}

type Work<T> = (item: T, job: Job) => Promise<unknown>;

function nothingToMap(problems: readonly string[]): InputError {
  if (problems.length === 0) return new InputError('There is nothing to map: no recording has a pose with an animal.');
  return new InputError(problems.length === 1 ? problems[0] : `No recording can be mapped. The first: ${problems[0]}`);
}

/** A series that fails is left out from then on. */
export async function eachSeries(study: Study, job: Job, stage: string, work: Work<Series>): Promise<void> {
  study.series = await surviving(study.series, job, stage, work, ({ name, recording }, cause) => {
    const problem = cause.includes(recording) ? cause : `${name}: ${cause}`;
    if (!study.problems.includes(problem)) study.problems.push(problem);
  });
  if (study.series.length === 0) throw nothingToMap(study.problems);
}

export const skeletonOf = ({ keypoints, dimensions }: Outline): string =>
  JSON.stringify([dimensions, keypoints.toSorted()]);

/** Finds the animals and settles the settings. With `only`, no other recording is read. */
export async function openStudy(project: Project, plan: MapPlan, job: Job, only?: string): Promise<Study> {
  const store = new StageStore(project.folder);
  const newCache = () => new ByteCache<Recording>(POSE_BYTES, ({ pose }) => bytesIn(pose.animals));
  let poses = newCache();
  const read = (id: string) => poses.get(id, () => loadRecording(project, id, plan.fps));
  const [outlines, problems, notices]: [Outline[], string[], string[]] = [[], [], []];

  async function outline(recording: string) {
    const stamp = await stampOf(project, recording, plan.fps);
    const found = await store.get<Outline>({ name: `recordings/${recording}/outline`, key: keyOf(stamp) }, async () => {
      const { pose, fps, fpsAssumed, corrections } = await read(recording);
      const { frames, dimensions, keypoints } = pose;
      const animals = pose.animals.map(({ name }) => name);
      const seen = pose.animals.flatMap(({ present }, animal) => (present.includes(1) ? animal : []));
      return { recording, stamp, fps, fpsAssumed, frames, dimensions, keypoints, animals, seen, corrections };
    });
    if (found.seen.length > 0) outlines.push(found);
    else notices.push(`${recording}: no animal is found in any frame.`);
  }
  const ids = only === undefined ? chosenRecordings(project, plan) : [only];
  await surviving(ids, job, 'Reading recordings', outline, (_, cause) => problems.push(cause));
  if (outlines.length === 0) throw nothingToMap(problems);
  const untracked = only === undefined && !plan.recordings ? project.recordings.length - ids.length : 0;
  if (untracked > 0) notices.push(`Not mapped, for lack of a pose file: ${plural(untracked, 'video')}.`);
  const assumed = outlines.filter(({ fpsAssumed }) => fpsAssumed).length;
  if (assumed > 0)
    notices.push(
      `${ASSUMED_FPS} fps was assumed for ${plural(assumed, 'recording')}. If that is wrong, give the rate.`,
    );

  // The longest recording with the commonest skeleton.
  const [reference] = [...groupBy(outlines, skeletonOf).values()]
    .sort((a, b) => b.length - a.length)[0]
    .sort((a, b) => b.frames - a.frames);
  const lowestFps = outlines.reduce((lowest, { fps }) => Math.min(lowest, fps), Infinity);
  const fit = keyOf(AUTOMATIC_VERSION, skeletonOf(reference), partsIn(plan), project.settings.skeletons);
  const latest = await store.read<{ fit: string; automatic: SpectraSettings }>(LATEST);
  const slot = {
    name: only === undefined ? 'automatic' : `recordings/${only}/automatic`,
    key: keyOf(fit, reference.stamp, lowestFps),
  };
  const automatic =
    only !== undefined && latest?.fit === fit
      ? latest.automatic
      : await store.get(slot, async () => automaticFor(plan, await read(reference.recording), lowestFps));
  if (only === undefined && keyOf(latest) !== keyOf({ fit, automatic })) await store.write(LATEST, { fit, automatic });
  const settings = settingsFor(plan, automatic);
  checkParts(plan, settings.cleaning, reference.keypoints);

  const alike = outlines.filter(({ dimensions }) => dimensions === reference.dimensions);
  for (const { recording, dimensions } of outlines.filter((own) => !alike.includes(own)))
    problems.push(`${recording}: its pose is ${dimensions}-D, and the map is of ${reference.dimensions}-D poses.`);
  const series = alike.flatMap((own) =>
    own.seen
      .filter((animal) => plan.animals?.includes(animal) ?? true)
      .map((animal) => ({
        ...own,
        animal,
        name: own.animals.length > 1 ? `${own.recording}, ${animalName(own.animals, animal)}` : own.recording,
      })),
  );
  if (series.length === 0)
    throw new PlanMistake(['animals'], 'no recording has any of these animals. They count from 0.');
  return {
    ...{ project, plan, settings, store, series, problems, notices },
    readPose: ({ recording }) => read(recording),
    forgetPoses: () => void (poses = newCache()),
  };
}

export function seriesOf(study: Study, recording: string, animal: number): Series {
  const found = study.series.find((own) => own.recording === recording && own.animal === animal);
  if (found) return found;
  throw new InputError(
    study.problems.find((problem) => problem.includes(recording)) ??
      `${recording}: this animal has no pose, or the map's plan leaves the recording out.`,
  );
}
