import type { BoutRef } from '../../../core/bouts/bout.ts';
import { InputError, isCancellation } from '../../../core/errors.ts';
import type { Correction } from '../../../core/labels/corrections.ts';
import type { Box } from '../../../core/pose/extent.ts';
import type { Pose } from '../../../core/pose/pose.ts';
import { cutPose, type Framing, framingOf } from '../../../core/review/framing.ts';
import { boutKey } from '../../../core/review/queue.ts';
import type { Interval } from '../../../core/tracks/interval.ts';
import { animalsOf } from '../../../core/tracks/subject.ts';
import { settingsOf } from '../../../formats/boutline/settings.ts';
import type { VideoInfo } from '../../../media/video.ts';
import { fileProblem } from '../../../project/facts.ts';
import { ByteCache } from '../../../project/learning/byte-cache.ts';
import { timingOf } from '../../../project/timing.ts';
import { factsQuery } from '../../recordings/facts.ts';
import { currentSession, useProject } from '../../state/project.ts';
import { queryClient } from '../../state/query-client.ts';
import { useRecording } from '../../state/recording.ts';

/** With `corrections`, it is shown under those identity swaps instead of the recording's. */
export type ShownBout = BoutRef & { corrections?: readonly Correction[] };

/** All that it takes to draw a bout, but for the pictures. It is small, so many can be ready. */
export interface Scene {
  key: string;
  bout: BoutRef;
  fps: number;
  /** The frames that can be shown. `pose` and `framing` count from its start. */
  span: Interval;
  pose?: Pose;
  framing?: Framing;
  video?: VideoInfo & { path: string; offset: number };
  /** The picture or, without one, where the animals move. */
  area: Box;
  /** Why the video or the pose is not shown. */
  problem?: string;
}

const LEAD_IN_SECONDS = 0.5;
const LEAD_OUT_SECONDS = 0.2;
/** How far beyond its edges a bout can be watched and extended. */
const MARGIN_SECONDS = 2;
const LIMIT_BYTES = 32 << 20;
/** When a pose file has been read, so many of its recording's coming bouts are cut from it. */
const CUT_AHEAD = 24;

const arraysOf = ({ pose }: { pose?: Pose }) =>
  (pose?.animals ?? []).flatMap((animal) => Object.values(animal).filter((value) => ArrayBuffer.isView(value)));

const newCache = () =>
  new ByteCache<Scene>(LIMIT_BYTES, (scene) => arraysOf(scene).reduce((sum, { byteLength }) => sum + byteLength, 4096));

let scenes = newCache();
let coming: readonly ShownBout[] = [];
let holders = 0;

/** Scenes are kept while some view holds them. After that, swaps and settings may change. Returns the release. */
export function holdScenes(): () => void {
  holders++;
  return () => {
    holders--;
    setTimeout(() => holders === 0 && ([scenes, coming] = [newCache(), []]));
  };
}

/** Says which bouts are likely to be asked for, so that a pose file need not be read again for each. */
export function expectBouts(bouts: readonly ShownBout[]): void {
  coming = bouts;
}

async function readRecording(id: string) {
  const { reader, ref, labels, disk } = currentSession();
  const files = useProject.getState().index.recordings.find((recording) => recording.id === id);
  if (!files) throw new InputError(`The recording “${id}” is no longer in the project.`);
  const open = useRecording.getState().id === id ? useRecording.getState().recording : undefined;
  const { queryKey } = factsQuery(files);
  const known = open?.facts ?? queryClient.getQueryData(queryKey);
  // Finding all the facts would read the pose file a second time.
  const [outline, { corrections }] = await Promise.all([
    known ?? reader.call((api) => api.outline(ref, files)),
    labels.get(id) ?? disk.peek(id),
  ]);
  let [facts, pose, problem] = [outline, open?.filePose, outline.videoProblem ?? outline.poseProblem];
  const path = files.pose;
  try {
    if (!pose && path && !outline.poseProblem) {
      const read = await reader.call((api) => api.pose(ref, { ...files, pose: path }));
      [pose, facts] = [read.pose, { ...outline, pose: read.facts }];
      if (!known) queryClient.setQueryData(queryKey, facts);
    }
  } catch (error) {
    if (isCancellation(error)) throw error;
    problem = fileProblem(path ?? id, error);
  }
  if (!pose && !facts.video) throw new InputError(problem ?? `“${id}” has no video and no pose.`);
  return { files, facts, corrections, pose, problem, isOwn: pose !== open?.filePose };
}

type Source = Awaited<ReturnType<typeof readRecording>>;

/** Buffers that came in a message stay until garbage is collected, even if detached. Sent to nobody, they go at once. */
function discard(arrays: readonly ArrayBufferView[]): void {
  const { port1, port2 } = new MessageChannel();
  port2.close();
  port1.postMessage(null, [...new Set(arrays.map(({ buffer }) => buffer as ArrayBuffer))]);
  port1.close();
}

/** Cuts the recording's coming bouts, then frees its pose at once: left to the garbage collector, several would pile up. */
async function cutAhead(id: string, source: Source): Promise<void> {
  for (const bout of coming.filter(({ recording }) => recording === id).slice(0, CUT_AHEAD)) {
    await new Promise((resolve) => setTimeout(resolve));
    const key = sceneKey(bout);
    // Whoever asks for one of them later hears what went wrong.
    if (holders > 0) scenes.get(key, async () => makeScene(bout, key, source)).catch(() => undefined);
  }
  reading.delete(id);
  await new Promise((resolve) => setTimeout(resolve));
  if (source.isOwn) discard(arraysOf(source));
}

const reading = new Map<string, Promise<Source>>();
let turn: Promise<unknown> = Promise.resolve();

/** One pose file is in memory at a time. */
function sourceOf(id: string): Promise<Source> {
  const known = reading.get(id);
  if (known) return known;
  const read = turn.then(() => readRecording(id));
  reading.set(id, read);
  turn = read.then((source) => cutAhead(id, source)).catch(() => reading.delete(id));
  return read;
}

function makeScene(bout: ShownBout, key: string, { files, facts, corrections, pose: whole, problem }: Source): Scene {
  const id = bout.recording;
  const { settings } = useProject.getState().index;
  const { fps, frames, offset } = timingOf(id, facts, settings);
  if (bout.start >= frames) throw new InputError(`This bout lies past the end of “${id}”, which has ${frames} frames.`);
  const margin = Math.ceil(MARGIN_SECONDS * fps);
  const span = { start: Math.max(0, bout.start - margin), end: Math.min(frames, bout.end + margin) };
  const video = facts.video && files.video ? { ...facts.video, path: files.video, offset } : undefined;
  const { scale = [1, 1], shift = [0, 0] } = video ? settingsOf(settings, id) : {};
  const pose = whole && cutPose(whole, span, bout.corrections ?? corrections, { scale, shift });
  const inSpan = { start: bout.start - span.start, end: bout.end - span.start };
  const framing = pose && framingOf(pose, animalsOf(bout.subject), inSpan, fps);
  const area = video ? { left: 0, top: 0, right: video.width, bottom: video.height } : padded(facts.pose?.extent);
  return { key, bout, fps, span, pose, framing, video, area, problem };
}

function padded({ left, top, right, bottom }: Box = { left: 0, top: 0, right: 640, bottom: 480 }): Box {
  const margin = 0.06 * Math.max(right - left, bottom - top) || 1;
  return { left: left - margin, top: top - margin, right: right + margin, bottom: bottom + margin };
}

export const sceneKey = (bout: ShownBout): string => boutKey(bout) + JSON.stringify(bout.corrections ?? '');

export function sceneOf(bout: ShownBout): Promise<Scene> {
  const key = sceneKey(bout);
  return scenes.get(key, async () => makeScene(bout, key, await sourceOf(bout.recording)));
}

/** What is looped for a range: it, with a lead-in and a little after. */
export function loopOf({ span, fps }: Scene, { start, end }: Interval): Interval {
  return {
    start: Math.max(span.start, start - Math.round(LEAD_IN_SECONDS * fps)),
    end: Math.min(span.end, end + Math.round(LEAD_OUT_SECONDS * fps)),
  };
}

/** The video's frame for one of the recording's, if the video has it. */
export function videoFrameOf({ video }: Scene, frame: number): number | undefined {
  return video && frame + video.offset >= 0 && frame + video.offset < video.frames ? frame + video.offset : undefined;
}
