import { memorySource } from '../core/bytes.ts';
import { isInputError } from '../core/errors.ts';
import { beginStep, type Job } from '../core/job.ts';
import { nameProblem } from '../core/labels/behavior.ts';
import { poseHash } from '../formats/jabs/hash.ts';
import { type BehaviorPrediction, predictionDate, readJabsPredictions } from '../formats/jabs/predictions.ts';
import { updateJabsPredictions } from '../formats/jabs/predictions.ts';
import { oldSafeName, safeName } from '../formats/jabs/safe-name.ts';
import type { Folder } from '../storage/folder.ts';
import { retryOnChange, withSource } from './files.ts';
import { baseName, paths } from './paths.ts';
import type { Project } from './project.ts';

/** The old files do not say which version wrote them; this is the last that could have. */
const LAST_OLD_VERSION = '0.17.0';

/** Joins a recording's files, one for each behavior, into the one file that JABS reads now. */
async function copyRecording(folder: Folder, id: string, pose: string, behaviors: readonly string[]): Promise<void> {
  const path = paths.predictions(id);
  const expected = await folder.read(path);
  const existing = expected && memorySource(path, expected);
  const current = existing && (await readJabsPredictions(existing));
  let size: { animals: number; frames: number } | undefined;
  const added = new Map<string, BehaviorPrediction>();
  for (const name of behaviors) {
    const oldPath = `rotta/predictions/${oldSafeName(name)}/${id}.h5`;
    const stat = current?.behaviors.has(safeName(name)) ? null : await folder.stat(oldPath);
    if (!stat) continue;
    const { animals, frames, behaviors: found } = await withSource(folder, oldPath, readJabsPredictions);
    const [prediction] = found.values();
    size ??= { animals, frames };
    // One made from another pose file stays behind, and is still read from there.
    if (!prediction || animals !== size.animals || frames !== size.frames) continue;
    const date = predictionDate(new Date(stat.modified));
    added.set(safeName(name), { ...prediction, appVersion: LAST_OLD_VERSION, date });
  }
  if (!size || added.size === 0) return;
  const header = { ...size, poseFile: baseName(pose), poseHash: await withSource(folder, pose, poseHash) };
  await folder.write(path, await updateJabsPredictions(existing, header, added), { expected });
}

/** Returns a remark for each recording whose predictions could not be copied. */
export async function copyPredictions({ folder, recordings }: Project, behaviors: readonly string[], job: Job) {
  const filed = behaviors.filter((name) => !nameProblem(name, []) && oldSafeName(name) !== '');
  const remarks: string[] = [];
  for (const [i, { id, pose }] of recordings.entries()) {
    beginStep(job, i / recordings.length, 'Copying the old predictions');
    try {
      if (pose) await retryOnChange(() => copyRecording(folder, id, pose, filed));
    } catch (error) {
      if (!isInputError(error)) throw error;
      remarks.push(`${error.message} The predictions of ${id} were not copied.`);
    }
  }
  return remarks;
}
