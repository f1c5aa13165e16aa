import { type Interval, intervalAt } from '../../core/tracks/interval.ts';
import { usePlayback } from '../state/playback.ts';
import { type OpenRecording, useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';

// The playhead. During playback it moves only onto frames whose picture is decoded, so a key that is pressed then
// labels the frame that the user sees.

export const SPEEDS = [0.25, 0.5, 1, 1.5, 2, 4, 8];

/** Faster than this, frames are skipped: no common screen could show them. */
const PICTURES_PER_SECOND = 60;
/** How far the clock may run ahead of the pictures before it waits for them. */
const MAX_LAG_SECONDS = 0.3;

/** The frame at which the clock was last set, and when. */
let clock: { frame: number; time?: number } = { frame: 0 };
let ticking = 0;

/** The video's frame for one of the recording's, if the video has it. */
export function videoFrameOf({ video, offset }: OpenRecording, frame: number): number | undefined {
  return video && frame + offset >= 0 && frame + offset < video.info.frames ? frame + offset : undefined;
}

function isReady(recording: OpenRecording, frame: number): boolean {
  const at = videoFrameOf(recording, frame);
  return at === undefined || Boolean(recording.video?.peek(at) ?? recording.video?.failure(at));
}

function strideOf({ fps }: OpenRecording): number {
  const { playing, speed, direction } = usePlayback.getState();
  return playing ? direction * Math.max(1, Math.round((fps * speed) / PICTURES_PER_SECOND)) : 0;
}

function ask(recording: OpenRecording, frame: number): void {
  const at = videoFrameOf(recording, frame);
  if (at !== undefined) recording.video?.want(at, strideOf(recording));
}

export function seek(wanted: number): void {
  const { recording } = useRecording.getState();
  if (!recording || !Number.isFinite(wanted)) return;
  const frame = Math.max(0, Math.min(recording.frames - 1, Math.floor(wanted)));
  clock = { frame };
  usePlayback.setState({ frame });
  ask(recording, frame);
}

export function step(frames: number): void {
  usePlayback.setState({ playing: false, stopAt: undefined });
  seek(usePlayback.getState().frame + frames);
}

export const pause = (): void => step(0);

/** Stops playing, and shows a frame. */
export function goTo(frame: number): void {
  usePlayback.setState({ playing: false, stopAt: undefined });
  seek(frame);
}

/** The frames that playback keeps to. */
function bounds({ frames }: OpenRecording): Interval {
  const { loop, stopAt } = usePlayback.getState();
  return { start: Math.max(0, loop?.start ?? 0), end: Math.min(frames, loop?.end ?? stopAt ?? frames) };
}

export function play(direction: 1 | -1 = 1): void {
  const { recording } = useRecording.getState();
  if (!recording) return;
  const { start, end } = bounds(recording);
  const { frame } = usePlayback.getState();
  const [first, last] = direction > 0 ? [start, end - 1] : [end - 1, start];
  usePlayback.setState({ playing: true, direction });
  seek(frame < start || frame >= end || frame === last ? first : frame);
  cancelAnimationFrame(ticking);
  ticking = requestAnimationFrame(tick);
}

/** Plays a range through once, or over and over. */
export function playRange(range: Interval, looping: boolean): void {
  usePlayback.setState({ loop: looping ? range : undefined, stopAt: looping ? undefined : range.end });
  seek(range.start);
  play();
}

export function setSpeed(speed: number): void {
  usePlayback.setState({ speed });
  seek(usePlayback.getState().frame);
}

/** A chosen range is played whole. So is a label that is being made: it must not grow over frames that nobody saw. */
function skipAt(frame: number): Interval | undefined {
  const { skips, loop, stopAt } = usePlayback.getState();
  const { openBouts, selection } = useView.getState();
  const isMarking = openBouts.length > 0 || (selection && selection.head === undefined);
  return skips && !loop && stopAt === undefined && !isMarking ? intervalAt(skips, frame) : undefined;
}

/** The playhead waits until the picture on the far side has come. */
function jumpOver(recording: OpenRecording, { start, end }: Interval): void {
  const target = usePlayback.getState().direction > 0 ? end : start - 1;
  clock = { frame: usePlayback.getState().frame };
  if (target < 0 || target >= recording.frames) goTo(target);
  else if (isReady(recording, target)) seek(target);
  else ask(recording, target);
}

function tick(now: number): void {
  const { recording } = useRecording.getState();
  const { playing, frame, speed, direction, loop } = usePlayback.getState();
  if (!playing || !recording) return;
  ticking = requestAnimationFrame(tick);
  const skip = skipAt(frame);
  if (skip) return jumpOver(recording, skip);
  // After a jump, the clock starts when its picture has come.
  if (clock.time === undefined && !isReady(recording, frame)) return;
  clock.time ??= now;

  const rate = recording.fps * speed;
  const stride = Math.abs(strideOf(recording));
  const { start, end } = bounds(recording);
  const [first, last] = direction > 0 ? [start, end - 1] : [end - 1, start];
  // A quarter of a frame keeps the clock off the screen's own beat, where rounding would make it stutter.
  const due = clock.frame + direction * Math.floor(((now - clock.time) / 1000) * rate + 0.25);
  const isOver = (due - last) * direction > 0;
  if (isOver && (last - frame) * direction < stride) return loop ? seek(first) : goTo(last);

  const wanted = isOver ? last : due;
  for (let next = wanted; (next - frame) * direction > 0; next -= direction) {
    if (!isReady(recording, next)) continue;
    usePlayback.setState({ frame: next });
    break;
  }
  const shown = usePlayback.getState().frame;
  // A decoder that cannot keep up slows playback down, instead of chasing frames that are always too late.
  if ((due - shown) * direction > Math.max(2 * stride, rate * MAX_LAG_SECONDS)) clock = { frame: shown, time: now };
  ask(recording, clock.time === now ? shown : wanted);
}
