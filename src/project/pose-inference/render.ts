import { fileError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import { formatCount, formatFrames, plural } from '../../core/words.ts';
import { collect, type Sink } from '../../media/clips/sink.ts';
import { type ClipRequest, writeClip } from '../../media/clips/write-clip.ts';
import { openTrack } from '../../media/open-track.ts';
import type { VideoTrack } from '../../media/track.ts';
import { MAX_SAVED_FRAMES } from '../clips/place.ts';
import { type PlacedPoses, poseNotices, readPlacedPoses } from '../clips/poses.ts';
import { withSource } from '../files.ts';
import { readLabels } from '../labels/recovery.ts';
import { findRecording, type Project } from '../project.ts';
import { poseSetupOf, withSetup } from '../setup/pose-setup.ts';
import { drawnSkeleton, posePainter, type RenderOptions } from './render-poses.ts';

export interface OverlayOptions extends RenderOptions {
  /** Frames of the video; by default, all. */
  range?: Interval;
}

/** Recordings are never looked for in `boutline/`. */
export const OVERLAY_FOLDER = 'boutline/overlays';

export const overlaySuffix = (range?: Interval): string =>
  range ? `_${range.start}-${range.end - 1}_overlay.mp4` : '_overlay.mp4';

/** A recording's poses as the player shows them. */
export async function shownPoses(project: Project, id: string): Promise<PlacedPoses> {
  const files = findRecording(project, id);
  if (!files.pose) throw fileError(files.video ?? id, 'it has no pose file to draw.');
  const { corrections } = await readLabels(project.folder, id);
  const placed = await readPlacedPoses(project, { ...files, pose: files.pose }, corrections);
  return { ...placed, pose: withSetup(placed.pose, poseSetupOf(project.settings, id)) };
}

/** Writes the video with the poses drawn on it as an MP4, at its own rate. Returns what the user should know. */
export async function renderOverlay(
  { name, track, poses }: { name: string; track: VideoTrack; poses: PlacedPoses },
  options: OverlayOptions,
  sink: Sink,
  job: Job = {},
): Promise<string[]> {
  if (poses.pose.dimensions === 3) throw fileError(poses.path, 'its poses are in 3-D, and cannot be drawn on a video.');
  const { frames } = track.info;
  const { range = { start: 0, end: frames } } = options;
  if (!(range.start >= 0 && range.start < range.end && range.end <= frames)) {
    throw fileError(name, `it has ${plural(frames, 'frame')}, and no picture for ${formatFrames(range)}.`);
  }
  const paint = posePainter(poses, options);
  const request: ClipRequest = { range, paint: (picture, frame) => paint(picture, frame - poses.offset) };
  const progress = (fraction: number) => job.progress?.(fraction, 'Drawing poses');
  const lost = await writeClip(track, request, sink, { ...job, progress });
  const crossed = `${name}: ${plural(lost.length, 'frame')} could not be decoded, from frame ${lost[0]} on. The overlay shows a cross there.`;
  return [
    ...poseNotices(poses, frames),
    ...drawnSkeleton(poses.pose, options).unmatched.map((part) => `${poses.path}: no keypoint is named as ${part}.`),
    ...(lost.length > 0 ? [crossed] : []),
  ];
}

/** Saves an overlay video in the project, and returns it too. */
export async function saveOverlay(
  project: Project,
  request: OverlayOptions & { recording: string; replace?: boolean },
  job: Job,
): Promise<{ file: string; bytes: Uint8Array; notices: string[] }> {
  const { folder } = project;
  const { recording, range } = request;
  const { video } = findRecording(project, recording);
  if (!video) throw fileError(recording, 'it has no video to draw on.');
  const file = `${OVERLAY_FOLDER}/${recording}${overlaySuffix(range)}`;
  if (!request.replace && (await folder.stat(file))) throw fileError(file, 'it exists already, and is kept.');
  const poses = await shownPoses(project, recording);
  const { bytes, result: notices } = await withSource(folder, video, async (source) => {
    const track = await openTrack(source);
    if ((range ? range.end - range.start : track.info.frames) > MAX_SAVED_FRAMES) {
      throw fileError(
        video,
        `the app saves overlays of up to ${formatCount(MAX_SAVED_FRAMES)} frames. Choose a part, or use “boutline pose render”.`,
      );
    }
    return collect((sink) => renderOverlay({ name: video, track, poses }, request, sink, job));
  });
  await folder.write(file, bytes, request.replace ? {} : { expected: null });
  return { file, bytes, notices };
}
