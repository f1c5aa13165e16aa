import { fileError, isInputError } from '../../core/errors.ts';
import { learningSettings } from '../../formats/boutline/models-settings.ts';
import { poseHash } from '../../formats/jabs/hash.ts';
import { readFacts } from '../facts.ts';
import { withSource } from '../files.ts';
import { readLabels } from '../labels/recovery.ts';
import { type FileIn, findFeatureFile } from '../postprocess/find.ts';
import { inHdf5 } from '../postprocess/video-files.ts';
import { findRecording, type Project } from '../project.ts';
import { timingOf } from '../timing.ts';
import { RecordingSignals } from './signals.ts';

const FEATURE_FOLDERS = ['jabs/features/', 'features/'];

/**
 * A recording's signals under the corrected identities. A `features.h5` in the project is used where it holds the
 * signal, and is of these poses and in their units; a rule then means the same with and without one.
 */
export async function projectSignals(project: Project, id: string, givenFps?: number) {
  const { folder, settings } = project;
  const files = findRecording(project, id);
  const [facts, { corrections }] = await Promise.all([readFacts(folder, files), readLabels(folder, id)]);
  const { pose: poseFile } = files;
  if (!poseFile) throw fileError(files.video ?? id, 'rules run on poses, and it has no pose file.');
  if (!facts.pose) throw fileError(id, facts.poseProblem ?? 'its pose file cannot be read.');
  const { frames, animals } = facts.pose;

  let hash: Promise<string> | undefined;
  async function serves(file: FileIn, name: string): Promise<boolean> {
    const stored = await inHdf5(file, (root) => ({
      hasSignal: root.dataset(name) !== null,
      hasScale: root.numberAttribute('distance_scale_factor') !== undefined,
      hash: root.textAttribute('pose_hash'),
    }));
    if (!stored.hasSignal || stored.hasScale !== ((await signals.pose()).cmPerPixel !== undefined)) return false;
    return stored.hash === undefined || stored.hash === (await (hash ??= withSource(folder, poseFile!, poseHash)));
  }
  async function featureFile(animal: number, name: string): Promise<FileIn | undefined> {
    if (corrections.length > 0) return undefined;
    const file = await findFeatureFile(() => FEATURE_FOLDERS.map((path) => ({ folder, path })), files, animal);
    try {
      return file && (await serves(file, name)) ? file : undefined;
    } catch (error) {
      // It is only a cache.
      if (isInputError(error)) return undefined;
      throw error;
    }
  }

  const { fps } = timingOf(id, facts, settings, givenFps);
  const { anatomy } = learningSettings(settings);
  const signals = new RecordingSignals({ folder, files, frames, fps, corrections, anatomy, featureFile });
  return { signals, animals: animals.length };
}
