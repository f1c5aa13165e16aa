import { isInputError } from '../../core/errors.ts';
import type { FeatureSetName } from '../../core/features/registry.ts';
import type { Behavior } from '../../core/labels/behavior.ts';
import type { Correction } from '../../core/labels/corrections.ts';
import { listTracks, type Tracks } from '../../core/labels/labels.ts';
import type { LabeledRecording, TrainingBehavior } from '../../core/learn/training/inputs.ts';
import { type Lack, whatIsLacking } from '../../core/learn/training/lacking.ts';
import { learnedTracks } from '../../core/pairs/mutual.ts';
import type { LearningSettings } from '../../formats/boutline/models-settings.ts';
import { behaviorSettings, isExcludedFromTraining } from '../../formats/jabs/project.ts';
import { behaviorsIn, listBehaviors } from '../behaviors.ts';
import { mapLimited } from '../files.ts';
import { labeledIds, readLabels } from '../labels/recovery.ts';
import type { RecordingFiles } from '../pairing.ts';
import { jabsVideoKey, type Project } from '../project.ts';
import { ASSUMED_FPS } from '../timing.ts';
import { tagsOf } from './tags.ts';

/** A recording's labels under the corrected identities. Its rate is a guess until the poses have been read. */
export interface Labeled extends LabeledRecording {
  files: RecordingFiles;
  corrections: readonly Correction[];
}

export interface ProjectLabels {
  recordings: Labeled[];
  behaviors: Behavior[];
  warnings: string[];
}

/** The recordings that may be learned from, labeled or not. One whose labels cannot be read is left out. */
export async function readProjectLabels(project: Project, read = readLabels): Promise<ProjectLabels> {
  const warnings: string[] = [];
  const labeled = new Set(await labeledIds(project.folder));
  const found: Tracks[] = [];
  const usable = project.recordings.filter((files) => !isExcludedFromTraining(project.jabs, jabsVideoKey(files)));
  const recordings = await mapLimited(usable, 16, async (files): Promise<Labeled[]> => {
    const { id } = files;
    const blank = { id, files, tags: tagsOf(project, files), fps: ASSUMED_FPS, tracks: [], corrections: [] };
    if (!labeled.has(id)) return files.pose ? [blank] : [];
    try {
      const { tracks, corrections } = await read(project.folder, id, (warning) => warnings.push(warning));
      found[usable.indexOf(files)] = tracks;
      const learned = learnedTracks({ tracks, corrections }, project.settings.behaviors);
      if (files.pose) return [{ ...blank, corrections, tracks: listTracks(learned) }];
      if (tracks.size > 0)
        warnings.push(`${files.video ?? id}: it has no pose file, so its labels are not learned from.`);
    } catch (error) {
      if (!isInputError(error)) throw error;
      warnings.push(`${error.message} The recording is left out of training.`);
    }
    return [];
  });
  return { recordings: recordings.flat(), behaviors: listBehaviors(project, found.flatMap(behaviorsIn)), warnings };
}

export function trainingBehavior({ jabs }: Project, { name, group }: Behavior): TrainingBehavior {
  const own = behaviorSettings(jabs, name);
  return { name, group, symmetric: Boolean(own?.symmetric_behavior), balance: Boolean(own?.balance_labels) };
}

/** Behaviors that are trained together share their features. The jabs features describe only one animal. */
export function featuresFor(
  behaviors: readonly Behavior[],
  { features, pairFeatures }: LearningSettings,
): FeatureSetName {
  const [animals, pairs] = ['animal', 'pair'].map((kind) => behaviors.some(({ subject }) => subject === kind));
  return animals && (features === 'jabs' || !pairs) ? features : pairFeatures;
}

function wrongKind({ name, kind, subject }: Behavior, features: FeatureSetName): string | undefined {
  if (kind === 'point') return `"${name}" is a point event. Only behaviors that last for a while can be trained.`;
  if (subject === 'pair' && features === 'jabs')
    return `"${name}" is about pairs, and the jabs features describe one animal. Train it alone, on other features.`;
  if (subject !== 'scene') return undefined;
  return `"${name}" is about the whole scene. Only behaviors of an animal or a pair can be trained.`;
}

/** Which of the behaviors can be trained together, and what each one lacks. */
export function readiness(
  recordings: readonly LabeledRecording[],
  behaviors: readonly Behavior[],
  settings: LearningSettings,
  features = featuresFor(behaviors, settings),
): { ready: Behavior[]; lacks: Lack[] } {
  const { foldsBy, folds, seed } = settings;
  const lacks: Lack[] = behaviors.flatMap((behavior) => {
    const message = wrongKind(behavior, features);
    return message ? { behavior: behavior.name, blocking: true, message } : [];
  });
  const unblocked = () => behaviors.filter(({ name }) => !lacks.some((lack) => lack.behavior === name));
  // Members of an exclusive group lend each other negatives, so leaving one out may block another.
  for (;;) {
    const ready = unblocked();
    const found = whatIsLacking(recordings, ready, { foldsBy, folds, seed });
    const blocking = found.filter((lack) => lack.blocking);
    if (blocking.length === 0) return { ready, lacks: [...lacks, ...found] };
    lacks.push(...blocking);
  }
}
