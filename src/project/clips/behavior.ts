import { runsOfStates, trackOfRuns } from '../../core/bouts/filter.ts';
import { nameProblem } from '../../core/labels/behavior.ts';
import type { Correction } from '../../core/labels/corrections.ts';
import { recorrectPredictions } from '../../core/tracks/prediction.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import type { Track } from '../../core/tracks/track.ts';
import { type PredictionFile, readJabsPredictions } from '../../formats/jabs/predictions.ts';
import { safeName } from '../../formats/jabs/safe-name.ts';
import { withSource } from '../files.ts';
import { readLabels } from '../labels/recovery.ts';
import { type BySubject, fromJabsArrays } from '../predictions/layout.ts';
import type { Project } from '../project.ts';
import { describeRecording, readSource } from '../sources/sources.ts';

/** The one source whose probabilities are sampled. The others have decided already. */
export const RAW_PREDICTIONS = 'model';

export interface BehaviorQuery {
  behavior: string;
  source: string;
  /** By recording: files of raw predictions that are not the project's own, and are tried before those. */
  predictionFiles?: ReadonlyMap<string, string>;
}

/** One behavior in one recording, under the corrected identities. */
export interface BehaviorTracks {
  tracks: ReadonlyMap<Subject, Track>;
  predictions?: BySubject;
}

export const behaviorsInFile = ({ behaviors }: PredictionFile): string[] =>
  [...behaviors].flatMap(([name, { classNames }]) => classNames?.slice(1) ?? name);

export function behaviorInFile(
  file: PredictionFile,
  behavior: string,
  corrections: readonly Correction[],
): BehaviorTracks | undefined {
  const alone = nameProblem(behavior, []) ? undefined : file.behaviors.get(safeName(behavior));
  const among = [...file.behaviors.values()].find(({ classNames }) => classNames && classNames.indexOf(behavior) > 0);
  const found = alone && !alone.classNames ? alone : among;
  if (!found) return undefined;
  const stored = fromJabsArrays(found, file, { wanted: found.classNames?.indexOf(behavior) });
  const [predictions] = recorrectPredictions(new Map([[behavior, stored]]), [], corrections).values();
  const tracks = new Map([...predictions].map(([subject, { states }]) => [subject, trackOfRuns(runsOfStates(states))]));
  return { tracks, predictions };
}

/** Where the source says nothing of the behavior, this gives the names of those that it knows. */
export async function readBehavior(
  project: Project,
  id: string,
  { behavior, source, predictionFiles }: BehaviorQuery,
): Promise<BehaviorTracks | { others: string[] }> {
  const path = source === RAW_PREDICTIONS ? predictionFiles?.get(id) : undefined;
  const file = path === undefined ? undefined : await withSource(project.folder, path, readJabsPredictions);
  const inFile = file && behaviorInFile(file, behavior, (await readLabels(project.folder, id)).corrections);
  if (inFile) return inFile;
  const recording = await describeRecording(project, id);
  const { tracks, predictions } = await readSource(project, recording, source, [behavior]);
  const own = tracks.get(behavior);
  if (!own) return { others: file ? behaviorsInFile(file) : [...(predictions?.keys() ?? [])] };
  return { tracks: own, predictions: source === RAW_PREDICTIONS ? predictions?.get(behavior) : undefined };
}
