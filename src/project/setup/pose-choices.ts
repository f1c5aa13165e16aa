import type { ProjectIndex } from '../project.ts';
import { poseKey } from './list-recordings.ts';

export interface PoseChoice {
  pose: string;
  poseVideo?: string;
}

export const poseName = ({ pose, poseVideo }: PoseChoice): string => (poseVideo ? `${pose} › ${poseVideo}` : pose);

/** Every pose file, and each video of those that are known to hold several. */
export function poseChoices({ media }: Pick<ProjectIndex, 'media'>): PoseChoice[] {
  const bundles = new Map(media.bundles?.map(({ pose, videos }) => [pose, videos]));
  return media.poses
    .toSorted()
    .flatMap((pose) => bundles.get(pose)?.map((poseVideo): PoseChoice => ({ pose, poseVideo })) ?? { pose });
}

/** The poses that no recording uses: older versions, other formats, and those that were replaced. */
export function unusedPoses(index: Pick<ProjectIndex, 'media' | 'recordings'>): PoseChoice[] {
  const used = new Set(index.recordings.map(poseKey));
  return poseChoices(index).filter((choice) => !used.has(poseKey(choice)));
}
