import { animalsOfTracks } from '../../core/heatmaps/animals.ts';
import { type FoundPose, packFrames, unpackFrames } from '../../core/heatmaps/found-pose.ts';
import { type MultiOptions, multiOptions } from '../../core/heatmaps/multi-options.ts';
import type { NetworkCard } from '../../core/heatmaps/network.ts';
import { type TrackedPose, trackPoses } from '../../core/heatmaps/tracks.ts';
import { hearCancel } from '../../core/job.ts';
import type { PoseShape } from '../../core/pose/pose.ts';
import { writeDeepLabCutCsv } from '../deeplabcut/csv-writer.ts';
import { JABS_KEYPOINTS } from '../jabs/pose-skeleton.ts';
import { writePoseV2, writePoseV3 } from './jabs-poses.ts';
import { ONE_ANIMAL_SCORER } from './unseen.ts';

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

const FRAMES_PER_PIECE = 1000;

/** Goes through the frames once, in pieces between which it can be cancelled. The result can be gone through often. */
async function kept(frames: Iterable<TrackedPose[]>, keypoints: number, signal?: AbortSignal) {
  const pieces: Float32Array[] = [];
  const tracks: number[] = [];
  const unpacked: FoundPose[][] = [];
  for (const poses of frames) {
    for (const { track } of poses) tracks.push(track);
    if (unpacked.push(poses.map(({ pose }) => pose)) < FRAMES_PER_PIECE) continue;
    pieces.push(packFrames(unpacked.splice(0)));
    await hearCancel(signal);
  }
  pieces.push(packFrames(unpacked));
  return function* (): Generator<TrackedPose[]> {
    let at = 0;
    for (const poses of unpackFrames(pieces, keypoints)) yield poses.map((pose) => ({ pose, track: tracks[at++] }));
  };
}

/** The pose file for all of a video's frames, given as `packFrames` made them. Several animals are tracked first. */
export async function writeFoundPoses(
  card: Card,
  pieces: readonly Float32Array[],
  chosen?: Partial<MultiOptions>,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const { keypoints, edges } = card;
  const isJabs = isJabsSkeleton(keypoints);
  const found = () => unpackFrames(pieces, keypoints.length);
  const linking = () => trackPoses(found(), multiOptions(keypoints.length, chosen), { subPixel: !isJabs });
  const tracked = card.task === 'multi' ? await kept(linking(), keypoints.length, signal) : () => asOneTrack(found());
  if (isJabs && card.task === 'multi') return writePoseV3(tracked, signal);

  let frames = 0;
  for (const counting = found(); !counting.next().done;) frames++;
  if (isJabs) return writePoseV2(frames, found());
  const shape: PoseShape = { frames, dimensions: 2, keypoints };
  const pose = { ...shape, edges, animals: animalsOfTracks(shape, tracked()), landmarks: [] };
  return writeDeepLabCutCsv(pose, card.task === 'multi' ? undefined : ONE_ANIMAL_SCORER);
}
