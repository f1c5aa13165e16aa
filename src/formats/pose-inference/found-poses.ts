import { animalsOfTracks } from '../../core/heatmaps/animals.ts';
import { type FoundPose, unpackFrames } from '../../core/heatmaps/found-pose.ts';
import { type MultiOptions, multiOptions } from '../../core/heatmaps/multi-options.ts';
import type { NetworkCard } from '../../core/heatmaps/network.ts';
import { type TrackedPose, trackPoses } from '../../core/heatmaps/tracks.ts';
import type { PoseShape } from '../../core/pose/pose.ts';
import { writeDeepLabCutCsv } from '../deeplabcut/csv-writer.ts';
import { JABS_KEYPOINTS } from '../jabs/pose-skeleton.ts';
import { writePoseV2, writePoseV3 } from './jabs-poses.ts';

type Card = Pick<NetworkCard, 'task' | 'keypoints' | 'edges'>;

/** Whether these are JABS's twelve, in its order. Its files hold whole pixels; other skeletons keep fractions. */
export function isJabsSkeleton(keypoints: readonly string[]): boolean {
  return keypoints.map((name) => name.toUpperCase().replace(/[ -]/g, '_')).join() === JABS_KEYPOINTS.join();
}

/** What follows the video's name, without its extension, in the name of the pose file. A project pairs them by it. */
export function poseFileSuffix({ task, keypoints }: Card): string {
  if (!isJabsSkeleton(keypoints)) return 'DLC_Boutline.csv';
  return task === 'multi' ? '_pose_est_v3.h5' : '_pose_est_v2.h5';
}

function* asOneTrack(frames: Iterable<FoundPose[]>): Generator<TrackedPose[]> {
  for (const poses of frames) yield poses.map((pose) => ({ pose, track: 0 }));
}

/** The pose file for all of a video's frames, given as `packFrames` made them. Several animals are tracked first. */
export async function writeFoundPoses(
  card: Card,
  pieces: readonly Float32Array[],
  chosen?: Partial<MultiOptions>,
): Promise<Uint8Array> {
  const { keypoints, edges } = card;
  const isJabs = isJabsSkeleton(keypoints);
  const found = () => unpackFrames(pieces, keypoints.length);
  const tracked = () =>
    card.task === 'multi'
      ? trackPoses(found(), multiOptions(keypoints.length, chosen), { subPixel: !isJabs })
      : asOneTrack(found());
  if (isJabs && card.task === 'multi') return writePoseV3(tracked);

  let frames = 0;
  for (const counting = found(); !counting.next().done;) frames++;
  if (isJabs) return writePoseV2(frames, found());
  const shape: PoseShape = { frames, dimensions: 2, keypoints };
  return writeDeepLabCutCsv({ ...shape, edges, animals: animalsOfTracks(shape, tracked()), landmarks: [] });
}
