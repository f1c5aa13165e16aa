import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { CONFIDENCE, type FoundPose, POINT_SIZE, unpackFrames } from '../../core/heatmaps/found-pose.ts';
import type { MultiOptions } from '../../core/heatmaps/multi-options.ts';
import type { NetworkCard } from '../../core/heatmaps/network.ts';
import { hearCancel } from '../../core/job.ts';
import { formatCount, plural } from '../../core/words.ts';
import { CONFIDENCE_THRESHOLD } from '../../formats/jabs/pose-skeleton.ts';
import type { Network, NetworkSource } from '../../formats/onnx/heatmap-network.ts';
import type { Device } from '../../formats/onnx/heatmap-session.ts';
import { writeFoundPoses } from '../../formats/pose-inference/found-poses.ts';
import { openTrack } from '../../media/open-track.ts';
import { type Folder, isChangedOnDisk } from '../../storage/folder.ts';
import { type Checkpoint, openCheckpoint, type Piece } from './checkpoint.ts';
import { findPoses, type Means } from './find-poses.ts';
import { optionsFor } from './frame-poses.ts';
import { keyOf, recipeKey, videoKey } from './identity.ts';

/** All that decides a run's poses, and where they are kept until it ends. */
export interface Run {
  video: ByteSource;
  /** Tells it from a copy of it. */
  name: string;
  /** When the video was last changed. */
  modified: number;
  source: NetworkSource;
  options?: Partial<MultiOptions>;
  folder: Folder;
  /** A directory of `folder`. */
  checkpoints: string;
}

export interface Destination {
  /** The pose file, in the run's folder. */
  file: string;
  /** Write over a file of that name. */
  replace?: boolean;
  /** What to tell a user whose file is in the way. */
  howToReplace: string;
  /** Start at frame 0 even if an earlier run got further. */
  fresh?: boolean;
  beforeWriting?: (bytes: Uint8Array, tracked: Tracked) => Promise<void>;
}

export interface Tracked {
  file: string;
  frames: number;
  fps: number;
  /** The most in one frame. */
  animals: number;
  resumedFrom: number;
  device: Device;
  notices: string[];
}

export async function checkpointOf(run: Run): Promise<Checkpoint> {
  const { video, name, modified, source, options, folder, checkpoints } = run;
  // Tracks are made at the end, so their settings may change on the way.
  const recipe = await recipeKey(source, { ...options, maxPoseDistPx: undefined, poseSmoothing: undefined });
  return openCheckpoint(folder, checkpoints, keyOf(name, await videoKey(video, modified), recipe));
}

function isSeen(pose: FoundPose, { task }: NetworkCard): boolean {
  return task === 'multi' || pose.some((value, at) => at % POINT_SIZE === CONFIDENCE && value >= CONFIDENCE_THRESHOLD);
}

function summarize(pieces: Piece[], card: NetworkCard, frames: number) {
  const lost = pieces.reduce((sum, piece) => sum + piece.lost, 0);
  const packed = pieces.map(({ poses }) => poses);
  let [animals, empty] = [0, -lost];
  for (const poses of unpackFrames(packed, card.keypoints.length)) {
    animals = Math.max(animals, poses.length);
    if (!poses.some((pose) => isSeen(pose, card))) empty++;
  }
  const notices: string[] = [];
  if (lost > 0) notices.push(`The video is damaged: ${plural(lost, 'frame')} could not be decoded and got no pose.`);
  if (empty > frames / 2) {
    notices.push(
      `No animal was found in ${formatCount(empty)} of ${plural(frames, 'frame')}. ` +
        'Check that the network was trained on such video, and its normalization.',
    );
  }
  return { packed, lost, animals, notices };
}

/** From a video to its pose file, which appears whole or not at all. */
export async function trackVideo(run: Run, network: Network, to: Destination, means: Means = {}): Promise<Tracked> {
  const { card, device } = network;
  const { folder, video } = run;
  const inTheWay = () => fileError(to.file, `this pose file already exists, and was left as it is. ${to.howToReplace}`);
  if (!to.replace && (await folder.stat(to.file))) throw inTheWay();
  const options = card.task === 'multi' ? optionsFor(card, run.options) : undefined;
  const track = await openTrack(video);
  const { frames, fps } = track.info;
  const checkpoint = await checkpointOf(run);
  if (to.fresh) await checkpoint.remove();

  const { pieces, resumedFrom } = await findPoses({ track, network, options }, checkpoint, means);
  const { packed, lost, animals, notices } = summarize(pieces, card, frames);
  if (lost === frames) {
    await checkpoint.remove();
    throw fileError(video.name, 'none of its frames can be decoded. Copy it again from the original.');
  }
  const bytes = await writeFoundPoses(card, packed, options, means.signal);
  const tracked = {
    file: to.file,
    frames,
    fps,
    animals,
    resumedFrom,
    device,
    notices: [...track.info.notices, ...notices],
  };
  await hearCancel(means.signal);
  await to.beforeWriting?.(bytes, tracked);
  await folder.write(to.file, bytes, to.replace ? {} : { expected: null }).catch((error: unknown) => {
    throw isChangedOnDisk(error) ? inTheWay() : error;
  });
  await checkpoint.remove();
  return tracked;
}
