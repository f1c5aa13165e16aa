import { isInputError } from '../../core/errors.ts';
import { type Extra, EXTRAS, type JabsOffer } from '../../core/features/jabs/description.ts';
import { findKeypoints } from '../../core/features/jabs/scene.ts';
import type { Job } from '../../core/job.ts';
import { versionInName } from '../../formats/jabs/pose-name.ts';
import { readPoseTraits } from '../../formats/jabs/project-survey.ts';
import type { PoseTraits } from '../../formats/jabs/project.ts';
import { withSource } from '../files.ts';
import type { Workshop } from '../learning/workshop.ts';
import type { Project } from '../project.ts';

/** What each of a project's pose files allows of the jabs features. */
export interface ProjectOffers {
  files: (JabsOffer & { file: string })[];
  /** Why those features cannot be used at all. */
  unavailable?: string;
}

function offerOfTraits({ hasScale, social, segmentation, staticObjects }: PoseTraits): JabsOffer {
  const [corners, lixit, foodHopper] = ['corners', 'lixit', 'food_hopper'].map((name) => staticObjects.includes(name));
  // One setting stands for both groups of lixit features, and training finds out which the files allow.
  const has: Record<Extra, boolean> = { social, corners, lixit, lixitAngles: lixit, foodHopper, segmentation };
  return { hasScale, extras: EXTRAS.filter((extra) => has[extra]) };
}

function misfit(pose: Parameters<typeof findKeypoints>[0]): string | undefined {
  try {
    findKeypoints(pose);
    return undefined;
  } catch (error) {
    if (isInputError(error)) return error.message;
    throw error;
  }
}

/** JABS's files are only glanced at. Another tracker's are read, up to the first that has another skeleton. */
export async function surveyOffers(project: Project, workshop: Workshop, job: Job): Promise<ProjectOffers> {
  const found: ProjectOffers['files'] = [];
  for (const files of project.recordings) {
    job.signal?.throwIfAborted();
    const file = files.pose;
    if (!file) continue;
    const version = versionInName(file);
    try {
      if (version !== undefined) {
        const traits = await withSource(project.folder, file, (source) => readPoseTraits(source, version));
        found.push({ file, ...offerOfTraits(traits) });
        continue;
      }
      const opened = await workshop.open(project, files, [], job);
      const problem = misfit(opened);
      if (problem) return { files: found, unavailable: `${file}: ${problem}` };
      found.push({ file, ...opened.offer });
    } catch (error) {
      // A damaged pose file is reported with its recording, and left out of training.
      if (!isInputError(error)) throw error;
    }
  }
  return found.length > 0 ? { files: found } : { files: [], unavailable: 'The project has no poses that can be read.' };
}
