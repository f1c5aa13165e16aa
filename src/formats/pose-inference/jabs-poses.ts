import { InputError } from '../../core/errors.ts';
import { CONFIDENCE, EMBEDDING, type FoundPose, POINT_SIZE } from '../../core/heatmaps/found-pose.ts';
import type { TrackedPose } from '../../core/heatmaps/tracks.ts';
import { hearCancel } from '../../core/job.ts';
import { writeHdf5 } from '../hdf5/write.ts';
import { JABS_KEYPOINTS } from '../jabs/pose-skeleton.ts';

const KEYPOINTS = JABS_KEYPOINTS.length;
const PACKED = { gzip: 4 };

/** `instance_count` is one byte. */
const MOST_POSES = 255;

function slotArrays(slots: number) {
  const points = new Uint16Array(slots * KEYPOINTS * 2);
  const confidence = new Float32Array(slots * KEYPOINTS);
  const embedding = new Float32Array(slots * KEYPOINTS);
  function put(slot: number, pose: FoundPose): void {
    for (let to = slot * KEYPOINTS, at = 0; at < pose.length; to++, at += POINT_SIZE) {
      if (Number.isNaN(pose[at])) continue;
      points[2 * to] = Math.max(0, Math.round(pose[at + 1]));
      points[2 * to + 1] = Math.max(0, Math.round(pose[at]));
      confidence[to] = pose[at + CONFIDENCE];
      embedding[to] = pose[at + EMBEDDING];
    }
  }
  return { points, confidence, embedding, put };
}

/** `<video>_pose_est_v2.h5`: one animal, as (y, x). */
export function writePoseV2(frameCount: number, frames: Iterable<FoundPose[]>): Promise<Uint8Array> {
  const { points, confidence, put } = slotArrays(frameCount);
  let frame = 0;
  for (const [pose] of frames) {
    if (pose) put(frame, pose);
    frame++;
  }
  return writeHdf5((root) => {
    const group = root.group('poseest');
    group.dataset('points', { type: 'uint16', values: points, shape: [frameCount, KEYPOINTS, 2] }, PACKED);
    group.dataset('confidence', { type: 'float32', values: confidence, shape: [frameCount, KEYPOINTS] }, PACKED);
  });
}

/** `<video>_pose_est_v3.h5`: tracks, as (y, x). `frames` is gone through twice, first to size the arrays. */
export function writePoseV3(frames: () => Iterable<TrackedPose[]>, signal?: AbortSignal): Promise<Uint8Array> {
  let [frameCount, slots] = [0, 0];
  for (const poses of frames()) {
    frameCount++;
    slots = Math.max(slots, poses.length);
  }
  if (slots > MOST_POSES) {
    throw new InputError(
      `A frame has ${slots} animals, and a JABS pose file holds ${MOST_POSES}. Set the maximum instance count.`,
    );
  }
  const { points, confidence, embedding, put } = slotArrays(frameCount * slots);
  const counts = new Uint8Array(frameCount);
  const tracks = new Uint32Array(frameCount * slots);
  let frame = 0;
  for (const poses of frames()) {
    poses.forEach(({ pose, track }, slot) => {
      put(frame * slots + slot, pose);
      tracks[frame * slots + slot] = track;
    });
    counts[frame++] = poses.length;
  }
  const shape = [frameCount, slots, KEYPOINTS];
  return writeHdf5(async (root) => {
    const group = root.group('poseest').attribute('version', { type: 'uint16', values: [3, 0] });
    group.dataset('points', { type: 'uint16', values: points, shape: [...shape, 2] }, PACKED);
    await hearCancel(signal);
    group.dataset('confidence', { type: 'float32', values: confidence, shape }, PACKED);
    await hearCancel(signal);
    group.dataset('instance_count', { type: 'uint8', values: counts }, PACKED);
    group.dataset('instance_embedding', { type: 'float32', values: embedding, shape }, PACKED);
    group.dataset('instance_track_id', { type: 'uint32', values: tracks, shape: [frameCount, slots] }, PACKED);
  });
}
