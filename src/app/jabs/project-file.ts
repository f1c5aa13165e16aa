import type { Job } from '../../core/job.ts';
import { isExcludedFromTraining, withExclusion } from '../../formats/jabs/project.ts';
import type { RecordingFiles } from '../../project/pairing.ts';
import { jabsVideoKey, updateJabsProject } from '../../project/project.ts';
import { reloadSettings, writing } from '../session/project-lists.ts';
import { callAsJob } from '../session/project-worker.ts';
import { currentSession, useProject } from '../state/project.ts';
import type { Step } from '../state/undo.ts';
import { withProgress } from '../ui/toasts.ts';

/** Before a behavior is added, so that the settings it gets for JABS are true to the pose files. */
export function describePoses(job?: Job): Promise<void> {
  if (!job) return withProgress('Looking at the pose files', describePoses);
  const { reader, ref } = currentSession();
  const { recordings } = useProject.getState().index;
  return writing(() => callAsJob(reader, job, (api, id, progress) => api.describePoses(id, progress, ref, recordings)));
}

export const useExcluded = (files: RecordingFiles): boolean =>
  useProject(({ index }) => isExcludedFromTraining(index.jabs, jabsVideoKey(files)));

/** Excludes a recording from training, or takes it back in, and returns the step that does the opposite. */
export async function changeExclusion(files: RecordingFiles, excluded: boolean, what: string): Promise<Step> {
  await writing(async () => {
    // The video gets an entry in the project file, and JABS expects its number of animals there.
    await describePoses();
    await updateJabsProject(currentSession().folder, (jabs) => withExclusion(jabs, jabsVideoKey(files), excluded));
    await reloadSettings();
  });
  return { what, reverse: () => changeExclusion(files, !excluded, what) };
}
