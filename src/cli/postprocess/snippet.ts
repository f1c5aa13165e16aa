import { dirname } from 'node:path';
import { withFile } from '../../storage/file-source.node.ts';
import { fileError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import { formatFrames, plural } from '../../core/words.ts';
import { versionInName } from '../../formats/jabs/pose-name.ts';
import { openTrack } from '../../media/open-track.ts';
import type { VideoInfo } from '../../media/video.ts';
import type { PlacedPoses } from '../../project/clips/poses.ts';
import { cutClip, type Written } from '../../project/clips/write.ts';
import { type Outcome, UsageError, warn } from '../command.ts';
import { refuseInputs } from '../input-guard.ts';
import { refuseExisting } from '../output.ts';
import { holdsRecordings, toDisk } from './clip-files.ts';
import { projectAbove, readAlignment, readBehaviorFile } from './snippet-inputs.ts';

const SECONDS = { second: 1, minute: 60, hour: 3600 };

export type TimeUnit = 'frame' | keyof typeof SECONDS;

export interface SnippetOptions {
  inputVideo: string;
  outputVideo: string;
  start: number;
  end?: number;
  duration?: number;
  timeUnits: TimeUnit;
  poseFile?: string;
  outPose?: string;
  renderPose?: boolean;
  behaviorFile?: string;
  behavior?: string;
  overwrite?: boolean;
}

function checkUsage({ outputVideo, poseFile, outPose, renderPose, behavior, behaviorFile }: SnippetOptions): void {
  if (!/\.(mp4|m4v|mov)$/i.test(outputVideo)) throw new UsageError('Clips are MP4 files: end --output-video in .mp4.');
  if (!poseFile && (outPose || renderPose)) throw new UsageError('--out-pose and --render-pose need --pose-file.');
  if (outPose && !/\.(h5|hdf5|csv)$/i.test(outPose)) throw new UsageError('End --out-pose in .h5 or .csv.');
  if (behavior !== undefined && !behaviorFile) throw new UsageError('--behavior needs --behavior-file.');
}

function checkOutPose(path: string, { pose }: PlacedPoses): void {
  if (/\.csv$/i.test(path)) return;
  if (!pose.jabs) throw fileError(path, 'only a JABS pose file can be cut into an .h5 file. End this name in .csv.');
  const { version } = pose.jabs;
  if ((versionInName(path) ?? version) !== version) {
    throw fileError(path, `JABS goes by the version in the name. End it in _pose_est_v${version}.h5.`);
  }
}

/** Frames of the video, cut at its ends. */
function rangeOf(options: SnippetOptions, { fps, frames }: VideoInfo): Interval {
  const { start, end, duration, timeUnits } = options;
  // In floating point, 4.1 s at 30 fps falls just short of frame 123.
  const frameAt = (time: number) => Math.trunc(timeUnits === 'frame' ? time : time * fps * SECONDS[timeUnits] + 1e-6);
  const first = frameAt(start);
  const last = duration !== undefined ? first + frameAt(duration) : end !== undefined ? frameAt(end) : frames;
  const range = { start: Math.max(0, first), end: Math.min(frames, last) };
  if (range.start < range.end) return range;
  const length = `It has ${plural(frames, 'frame')} (${(frames / fps).toFixed(2)} s)`;
  throw fileError(options.inputVideo, `no frame lies in the time asked for. ${length}; times are in ${timeUnits}s.`);
}

export async function createSnippet(options: SnippetOptions, job: Job): Promise<Outcome> {
  checkUsage(options);
  const { inputVideo, outputVideo, poseFile, outPose, renderPose, behaviorFile } = options;
  const outputs = outPose ? [outputVideo, outPose] : [outputVideo];
  await refuseInputs(
    outputs,
    [inputVideo, poseFile, behaviorFile].filter((path) => path !== undefined),
  );
  if (!options.overwrite) await refuseExisting(outputs);

  const written: Written = { files: [], notices: [], problems: [] };
  const range = await withFile(inputVideo, async (source) => {
    const track = await openTrack(source);
    const { start, end } = rangeOf(options, track.info);
    const alignment = await readAlignment(inputVideo, outPose || renderPose ? poseFile : undefined);
    const { offset, poses } = alignment;
    if (poses && outPose) checkOutPose(outPose, poses);
    const behavior = behaviorFile ? await readBehaviorFile(behaviorFile, options.behavior, alignment) : undefined;
    written.notices.push(...track.info.notices.map((notice) => `${inputVideo}: ${notice}`));
    if (behavior && !poses && offset === 0 && behavior.frames !== track.info.frames) {
      written.notices.push(`${behaviorFile}: it has ${behavior.frames} frames, and the video ${track.info.frames}.`);
    }
    const overlay = { poses: renderPose ? poses : undefined, behavior: behavior?.tracks };
    const clip = { start: start - offset, end: end - offset, video: outputVideo, pose: outPose };
    await cutClip({ name: inputVideo, track, offset, poses, overlay }, clip, toDisk, written, job);
    return { start, end };
  });

  const { files, notices } = written;
  const root = projectAbove(outputVideo);
  if (root && (await holdsRecordings(root, dirname(outputVideo)))) {
    notices.push(`${outputVideo}: the project in ${root} will list it as a recording. If it is none, move it.`);
  }
  notices.forEach(warn);
  return { json: { files, ...range, notices }, text: `Wrote ${formatFrames(range)} to ${files.join(' and ')}.` };
}
