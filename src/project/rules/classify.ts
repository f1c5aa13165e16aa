import { measureRuns } from '../../core/bouts/measures.ts';
import type { VideoRuns } from '../../core/bouts/series.ts';
import { InputError, isInputError } from '../../core/errors.ts';
import { signalsOf } from '../../core/expressions/expression.ts';
import { filterOfRule } from '../../core/expressions/rule.ts';
import { isPoseSignal } from '../../core/expressions/signal-info.ts';
import { expressionText } from '../../core/expressions/text.ts';
import type { Job } from '../../core/job.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import { plural } from '../../core/words.ts';
import { learningSettings } from '../../formats/boutline/models-settings.ts';
import { type FeaturePlaces, findFeatureFile, findVideos, type FoundVideo } from '../postprocess/find.ts';
import { makeTables } from '../postprocess/tables.ts';
import { readFeatureMovement, readVideoFps, readVideoSize } from '../postprocess/video-files.ts';
import type { Project } from '../project.ts';
import { projectSignals } from './project-signals.ts';
import { type NamedRule, runRule } from './run.ts';
import { RecordingSignals } from './signals.ts';

export interface HeuristicOptions {
  rule: NamedRule;
  places: FeaturePlaces;
  binMinutes: number;
  /** The rate of recordings whose files state none. */
  fps?: number;
  /** Runs it as the app does: with the identity swaps, and with feature files only as a cache. */
  asInApp?: boolean;
}

async function signalsOfFiles({ folder, settings }: Project, video: FoundVideo, { places, fps }: HeuristicOptions) {
  const { animals, frames } = await readVideoSize(folder, video);
  const signals = new RecordingSignals({
    folder,
    files: video,
    frames,
    fps: await readVideoFps(folder, { ...video, fps: fps ?? video.fps }),
    corrections: [],
    anatomy: learningSettings(settings).anatomy,
    featureFile: (animal) => findFeatureFile(places, video, animal),
  });
  return { signals, animals };
}

async function classifyVideo(project: Project, video: FoundVideo, options: HeuristicOptions) {
  const { signals, animals } = await (options.asInApp
    ? projectSignals(project, video.id, options.fps)
    : signalsOfFiles(project, video, options));
  const { frames, fps, corrections } = signals.origin;
  const subjects = [];
  let lacksFeatures = false;
  for (let animal = 0; animal < animals; animal++) {
    const { runs } = await runRule(options.rule, signals, animal);
    const file = corrections.length > 0 ? undefined : await findFeatureFile(options.places, video, animal);
    const measures = file && measureRuns(runs, await readFeatureMovement(file, frames));
    subjects.push({ subject: animalSubject(animal), runs, measures });
    lacksFeatures ||= !file;
  }
  const notices = [...signals.notices];
  if (subjects.every(({ runs }) => runs.every(({ state }) => state < 0)))
    notices.push('The rule has no answer in any frame, because its signals are missing in all of them.');
  return { runs: { name: video.name, fps, subjects } satisfies VideoRuns, notices, lacksFeatures };
}

/** The bout and summary tables of a rule. A recording that cannot be read fails alone, unless all do. */
export async function classifyByRule(project: Project, options: HeuristicOptions, job: Job = {}) {
  const found = (await findVideos(project.folder)).filter(({ pose }) => pose !== undefined);
  if (found.length === 0) throw new InputError('The project folder holds no pose file.');
  const { rule, binMinutes, asInApp } = options;
  const videos: VideoRuns[] = [];
  const problems: string[] = [];
  const notices: string[] = [];
  let computed = 0;
  for (const [i, video] of found.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / found.length, 'Running the rule');
    try {
      const own = await classifyVideo(project, video, options);
      videos.push(own.runs);
      notices.push(...own.notices.map((notice) => `${video.name}: ${notice}`));
      computed += Number(own.lacksFeatures);
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(error.message);
    }
  }
  if (videos.length === 0) throw new InputError(problems[0]);
  if (computed > 0 && !asInApp && signalsOf(rule.definition).some(({ name }) => !isPoseSignal(name)))
    notices.push(`No features.h5 was found for ${plural(computed, 'recording')}, so the poses were used.`);
  const header = { behavior: rule.behavior, filter: filterOfRule(rule), rules: expressionText(rule.definition) };
  const tables = makeTables(header, videos, { binMinutes, statistics: false, linking: 'none' });
  const bouts = videos.flatMap(({ subjects }) => subjects.flatMap(({ runs }) => runs.filter(({ state }) => state > 0)));
  return { tables, recordings: videos.length, bouts: bouts.length, problems, notices };
}
