import { isInputError } from '../core/errors.ts';
import { beginStep, type Job } from '../core/job.ts';
import { versionInName } from '../formats/jabs/pose-name.ts';
import { readPoseTraits } from '../formats/jabs/project-survey.ts';
import { hasIdentityCount, type PoseTraits, withPoseTraits } from '../formats/jabs/project.ts';
import { isObject } from '../formats/json.ts';
import { withSource } from './files.ts';
import { jabsVideoKey, type Project, readSettings, updateJabsProject } from './project.ts';

/**
 * Makes `jabs/project.json` true to the pose files: the settings that a new behavior gets, and each video's number of
 * animals. Call it before adding a behavior. Files that it has seen before are not read again.
 */
export async function describePosesForJabs(
  { folder, recordings }: Pick<Project, 'folder' | 'recordings'>,
  job: Job = {},
) {
  const { jabs } = await readSettings(folder);
  const traits = new Map<string, PoseTraits>();
  let isWhole = true;
  for (const [i, files] of recordings.entries()) {
    const version = versionInName(files.pose ?? '');
    if (!files.pose || version === undefined) continue;
    if (isObject(jabs.defaults) && hasIdentityCount(jabs, jabsVideoKey(files))) {
      isWhole = false;
      continue;
    }
    beginStep(job, i / recordings.length, 'Looking at the pose files');
    try {
      traits.set(jabsVideoKey(files), await withSource(folder, files.pose, (pose) => readPoseTraits(pose, version)));
    } catch (error) {
      // A damaged pose file is reported with its recording, and must not keep anyone from adding a behavior.
      if (!isInputError(error)) throw error;
    }
  }
  if (traits.size > 0) await updateJabsProject(folder, (project) => withPoseTraits(project, traits, isWhole));
}
