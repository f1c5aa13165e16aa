import { filterInFrames, filterRuns, type FilterSizes, type Run, runsOfStates } from '../../core/bouts/filter.ts';
import { fileError, InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { type Correction, correctColumns } from '../../core/labels/corrections.ts';
import { pacer } from '../../core/learn/learner.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import { parseSwaps } from '../../formats/boutline/extra-labels.ts';
import type { BehaviorRequest } from '../../formats/postprocess/behavior-config.ts';
import type { Size } from '../../formats/postprocess/pose-outline.ts';
import type { Folder } from '../../storage/folder.ts';
import { paths } from '../paths.ts';
import { readSettings } from '../project.ts';
import { findVideos, type FoundVideo } from './find.ts';
import { gather, type Gathered, type GatherOptions, listNames, orProblem, type RecordingRuns } from './gather.ts';
import { readVideoClasses, readVideoFps, readVideoSize } from './video-files.ts';

const DEFAULT_FILTER: FilterSizes = { interpolate: 5, stitch: 5, minBout: 5 };

const unknownRuns = (frames: number): Run[] => (frames > 0 ? [{ start: 0, duration: frames, state: -1 }] : []);

interface PredictedVideo extends Size {
  video: FoundVideo;
  /** For each behavior that it has predictions of, the states of each animal. */
  states: Map<string, Int8Array[]>;
}

/** The recordings below a folder that have poses or predictions. At the end it throws if a behavior was in none. */
export async function* eachPredicted(
  folder: Folder,
  behaviors: readonly string[],
  job: Job,
  problems: string[],
): AsyncGenerator<PredictedVideo> {
  const videos = (await findVideos(folder)).filter(({ pose, predictions }) => pose ?? predictions);
  if (videos.length === 0)
    throw fileError(folder.name, 'there is no pose file and no prediction file in this folder or below.');
  const [available, missing] = [new Set<string>(), new Set(behaviors)];
  const read = async (video: FoundVideo) => {
    const { size, states, available: names } = await readVideoClasses(folder, video, behaviors);
    for (const name of names) available.add(name);
    for (const name of states.keys()) missing.delete(name);
    return { video, states, ...(size ?? (await readVideoSize(folder, video))) };
  };
  const pace = pacer(job, 'Reading predictions');
  for (const [i, video] of videos.entries()) {
    await pace(i / videos.length);
    const predicted = await orProblem(problems, read(video), `${video.name} is left out.`);
    if (predicted) yield predicted;
  }
  if (missing.size === 0) return;
  const others =
    available.size > 0
      ? `There are predictions of: ${[...available].sort().join(', ')}.`
      : 'There are none of any behavior.';
  throw new InputError(
    [`${folder.name}: there are no predictions of “${[...missing].join('”, “')}”. ${others}`, ...problems].join('\n'),
  );
}

export async function readCorrections(folder: Folder, id: string): Promise<readonly Correction[]> {
  const bytes = await folder.read(paths.swaps(id));
  return bytes ? parseSwaps(bytes, paths.swaps(id)).corrections : [];
}

/**
 * The filtered runs of the prediction files below a folder. A size that a request leaves out is that of the behavior's
 * bout filter in the project, or else 5. `fps` replaces each video's own rate.
 */
export async function runsInFolder(
  folder: Folder,
  requests: readonly BehaviorRequest[],
  options: GatherOptions & { fps?: number },
  job: Job,
): Promise<Gathered> {
  const { settings, problems } = await readSettings(folder);
  const behaviors = requests.map(({ behavior }) => behavior);
  const unpredicted = new Map(behaviors.map((behavior) => [behavior, [] as string[]]));
  const filterOf = ({ behavior, interpolate, stitch, minBout }: BehaviorRequest, fps: number): FilterSizes => {
    const stored = settings.behaviors.find(({ name }) => name === behavior)?.filter;
    const usual = stored ? filterInFrames(stored, fps) : DEFAULT_FILTER;
    return {
      interpolate: interpolate ?? usual.interpolate,
      stitch: stitch ?? usual.stitch,
      minBout: minBout ?? usual.minBout,
    };
  };
  async function* recordings(): AsyncGenerator<RecordingRuns> {
    for await (const { video, states, animals, frames } of eachPredicted(folder, behaviors, job, problems)) {
      const corrections = await orProblem(problems, readCorrections(folder, video.id), `${video.name} is left out.`);
      if (!corrections) continue;
      const fps = options.fps ?? (await readVideoFps(folder, video));
      const runsOf = (request: BehaviorRequest) => {
        const [stored, filter] = [states.get(request.behavior), filterOf(request, fps)];
        if (!stored) unpredicted.get(request.behavior)?.push(video.name);
        const byAnimal = stored
          ? correctColumns(stored, stored[0]?.length, corrections).map((own) => filterRuns(runsOfStates(own), filter))
          : Array.from({ length: animals }, () => unknownRuns(frames));
        return { filter, subjects: byAnimal.map((runs, animal) => ({ subject: animalSubject(animal), runs })) };
      };
      yield { files: video, name: video.name, fps, animals, frames, corrections, behaviors: requests.map(runsOf) };
    }
  }
  const gathered = await gather(folder, behaviors, recordings(), options, problems);
  for (const [behavior, names] of unpredicted) {
    if (names.length > 0)
      gathered.warnings.push(`${behavior} is not predicted in ${listNames(names)}; those frames count as unknown.`);
  }
  return gathered;
}
