import type { Pose } from '../../core/pose/pose.ts';
import { CONFIDENCE_THRESHOLD } from '../jabs/pose-skeleton.ts';

/** Marks the CSV of a network for one animal, which places every keypoint in every frame, even of an empty arena. */
export const ONE_ANIMAL_SCORER = 'Boutline_single';

/** Makes an animal absent from the frames in which none of its points is sure. Returns how many those are. */
export function clearUnseen({ frames, dimensions, keypoints, animals }: Pose): number {
  let cleared = 0;
  for (const { coordinates, confidence, present } of animals) {
    if (!confidence) continue;
    for (let frame = 0; frame < frames; frame++) {
      if (!present[frame] || keypoints.some((_, k) => confidence[k * frames + frame] > CONFIDENCE_THRESHOLD)) continue;
      for (let k = 0; k < keypoints.length; k++) confidence[k * frames + frame] = 0;
      for (let row = 0; row < keypoints.length * dimensions; row++) coordinates[row * frames + frame] = NaN;
      present[frame] = 0;
      cleared++;
    }
  }
  return cleared;
}
