import { fileError, isInputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import { formatFrames, plural } from '../../core/words.ts';
import { settingsOf } from '../../formats/boutline/settings.ts';
import { drawOverlay, type Overlay } from '../../media/clips/overlay.ts';
import type { Sink } from '../../media/clips/sink.ts';
import { type ClipRequest, writeClip } from '../../media/clips/write-clip.ts';
import { openTrack } from '../../media/open-track.ts';
import type { VideoTrack } from '../../media/track.ts';
import { withSource } from '../files.ts';
import { readLabels } from '../labels/recovery.ts';
import { findRecording, type Project } from '../project.ts';
import { type BehaviorQuery, readBehavior } from './behavior.ts';
import { type NamedClip, withinVideo } from './plan.ts';
import { cutPoses, type PlacedPoses, poseNotices, readPlacedPoses } from './poses.ts';

/** Makes a file of what `fill` gives to its sink. The file appears whole or not at all. */
export type Destination = (path: string, fill: (sink: Sink) => Promise<unknown>) => Promise<void>;

/** What to draw on clips. */
export interface Look {
  poses: boolean;
  behavior?: BehaviorQuery;
}

/** An open video, and what belongs to it. Frame N of the poses and the behavior is frame N + offset of the video. */
export interface Footage {
  name: string;
  track: VideoTrack;
  offset: number;
  poses?: PlacedPoses;
  overlay: Overlay;
}

export interface Written {
  files: string[];
  /** What the user should know about clips that were written. */
  notices: string[];
  /** Why others were not. */
  problems: string[];
}

const poseFormat = (path: string) => (/\.csv$/i.test(path) ? 'csv' : 'jabs');

/** Writes one clip and its poses, and adds them to `written`. */
export async function cutClip(
  { name, track, offset, poses, overlay }: Footage,
  clip: Omit<NamedClip, 'recording'>,
  to: Destination,
  written: Written,
  job: Job,
): Promise<void> {
  const range: Interval = withinVideo(clip, track.info.frames, offset);
  if (range.start >= range.end) throw fileError(name, `it has no picture for ${formatFrames(clip)}.`);
  const format = clip.pose === undefined ? undefined : poseFormat(clip.pose);
  // First, since it takes a moment where the video takes minutes, and may fail.
  const poseBytes = poses && format && (await cutPoses(poses, range, format));
  const drawn = { ...overlay, only: clip.only };
  const request: ClipRequest = {
    range: { start: range.start + offset, end: range.end + offset },
    paint: (picture, frame) => drawOverlay(picture, drawn, frame - offset),
  };
  let lost: number[] = [];
  await to(clip.video, async (sink) => (lost = await writeClip(track, request, sink, job)));
  written.files.push(clip.video);
  if (poseBytes && clip.pose) {
    await to(clip.pose, async (sink) => sink(poseBytes, 0));
    written.files.push(clip.pose);
  }
  const notices = poses ? poseNotices(poses, track.info.frames, format) : [];
  if (lost.length > 0) {
    const count = plural(lost.length, 'frame');
    notices.push(
      `${name}: ${count} could not be decoded, from frame ${lost[0]} on. ${clip.video} shows a cross there.`,
    );
  }
  written.notices.push(...notices.filter((notice) => !written.notices.includes(notice)));
}

async function withFootage(
  project: Project,
  id: string,
  { look, needsPoses }: { look: Look; needsPoses: boolean },
  use: (footage: Footage) => Promise<void>,
): Promise<void> {
  const files = findRecording(project, id);
  const { video, pose } = files;
  if (!video) throw fileError(pose ?? id, 'it has no video to cut clips from.');
  const poses =
    pose && (look.poses || needsPoses)
      ? await readPlacedPoses(project, { ...files, pose }, (await readLabels(project.folder, id)).corrections)
      : undefined;
  const read = look.behavior && (await readBehavior(project, id, look.behavior));
  const overlay = {
    poses: look.poses ? poses : undefined,
    behavior: read && ('tracks' in read ? read.tracks : new Map()),
  };
  const offset = pose ? (settingsOf(project.settings, id).offset ?? 0) : 0;
  await withSource(project.folder, video, async (source) =>
    use({ name: video, track: await openTrack(source), offset, poses, overlay }),
  );
}

/** Writes clips of a project's recordings. One that cannot be cut fails alone. */
export async function writeClips(project: Project, clips: readonly NamedClip[], look: Look, to: Destination, job: Job) {
  const written: Written = { files: [], notices: [], problems: [] };
  const note = (error: unknown) => {
    if (!isInputError(error)) throw error;
    if (!written.problems.includes(error.message)) written.problems.push(error.message);
  };
  const total = clips.reduce((sum, { start, end }) => sum + end - start, 0);
  let [done, count] = [0, 0];
  for (const id of new Set(clips.map(({ recording }) => recording))) {
    const own = clips.filter(({ recording }) => recording === id);
    await withFootage(project, id, { look, needsPoses: own.some(({ pose }) => pose) }, async (footage) => {
      for (const clip of own) {
        const part = partOf(job, done / total, (done += clip.end - clip.start) / total);
        const stage = `Writing clip ${++count} of ${clips.length}`;
        const progress = (fraction: number) => part.progress?.(fraction, stage);
        await cutClip(footage, clip, to, written, { ...part, progress }).catch(note);
      }
    }).catch(note);
  }
  return written;
}
