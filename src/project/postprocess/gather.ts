import { groupBy } from '../../core/collections.ts';
import { placeVideo } from '../../core/bouts/experiment.ts';
import type { FilterSizes } from '../../core/bouts/filter.ts';
import { measureRuns } from '../../core/bouts/measures.ts';
import type { Linking, SubjectRuns, VideoRuns } from '../../core/bouts/series.ts';
import { isInputError } from '../../core/errors.ts';
import type { Correction } from '../../core/labels/corrections.ts';
import { animalsOf } from '../../core/tracks/subject.ts';
import type { Size } from '../../formats/postprocess/pose-outline.ts';
import type { TableHeader } from '../../formats/postprocess/table-file.ts';
import type { Folder } from '../../storage/folder.ts';
import type { RecordingFiles } from '../pairing.ts';
import { type Distances, readMovements } from './movement.ts';
import { readVideoCenters } from './video-files.ts';

export interface GatherOptions {
  linking: Linking;
  distances?: Distances;
}

/** Runs that are ready to be made into tables. */
export interface Gathered {
  behaviors: { header: TableHeader; videos: VideoRuns[] }[];
  /** Files that could not be read. */
  problems: string[];
  /** What else a reader of the tables should know. */
  warnings: string[];
}

/** One recording, as a folder of predictions or a project's source gives it. */
export interface RecordingRuns extends Size {
  files: RecordingFiles;
  name: string;
  fps: number;
  corrections: readonly Correction[];
  /** In the order of the behaviors asked for, with the filter that they have been through. */
  behaviors: { subjects: SubjectRuns[]; filter: FilterSizes }[];
}

const MOST_NAMED = 5;

export function listNames(names: readonly string[]): string {
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** Undefined for a bad file, whose message joins `problems`. */
export async function orProblem<T>(problems: string[], work: Promise<T>, consequence = ''): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (!isInputError(error)) throw error;
    problems.push(`${error.message} ${consequence}`.trim());
    return undefined;
  }
}

/** A filter in seconds has no one size in frames when the rates differ. */
function commonFilter(filters: readonly FilterSizes[]): FilterSizes {
  const size = (name: keyof FilterSizes) =>
    new Set(filters.map((filter) => filter[name])).size === 1 ? filters[0][name] : NaN;
  return { interpolate: size('interpolate'), stitch: size('stitch'), minBout: size('minBout') };
}

/** Adds distances, and what is needed to link identities, to the runs of each recording as it is read. */
export async function gather(
  folder: Folder,
  behaviors: readonly string[],
  recordings: AsyncIterable<RecordingRuns>,
  { linking, distances }: GatherOptions,
  problems: string[],
): Promise<Gathered> {
  const read: (RecordingRuns & Pick<VideoRuns, 'centers'>)[] = [];
  const [unmeasured, unlinked]: string[][] = [[], []];
  for await (const recording of recordings) {
    read.push(recording);
    if (!distances) continue;
    const reading = readMovements(folder, recording.files, recording, distances);
    const movements = await orProblem(problems, reading, `The distances of ${recording.name} are left empty.`);
    if (movements?.some(({ speed }) => !speed)) unmeasured.push(recording.name);
    for (const one of recording.behaviors.flatMap(({ subjects }) => subjects)) {
      const movement = movements?.[animalsOf(one.subject)[0]];
      if (movement) one.measures = measureRuns(one.runs, movement);
    }
  }
  const experiments = [...groupBy(read, ({ name }) => placeVideo(name).experiment).values()];
  const toLink = experiments.filter((members) => members.length > 1 && members.some(({ animals }) => animals > 1));
  for (const recording of linking === 'appearance' ? toLink.flat() : []) {
    recording.centers = await orProblem(problems, readVideoCenters(folder, recording.files));
    if (!recording.centers && recording.animals > 1) unlinked.push(recording.name);
  }
  const warnings = [
    unmeasured.length > 0 &&
      `No features were found for animals of ${listNames(unmeasured)}, so they have no distances.`,
    unlinked.length > 0 &&
      `The pose files of ${listNames(unlinked)} do not describe how the animals look, so these are not linked across videos. If each animal keeps its number, link by number.`,
  ];
  return {
    behaviors: behaviors.map((behavior, i) => ({
      header: { behavior, filter: commonFilter(read.map((recording) => recording.behaviors[i].filter)) },
      videos: read.map(({ name, fps, files, centers, behaviors: all }) => ({
        name,
        fps,
        centers,
        recording: files.id,
        subjects: all[i].subjects,
      })),
    })),
    problems,
    warnings: warnings.filter((warning) => warning !== false),
  };
}
