import type { Interval } from '../../core/tracks/interval.ts';
import { usePlayback } from '../state/playback.ts';
import { useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';

// The part of the recording that the timeline shows.

const MIN_FRAMES = 12;
const FIRST_SECONDS = 20;

const recordingFrames = () => Math.max(1, useRecording.getState().recording?.frames ?? 1);

const lengthOf = ({ start, end }: Interval) => end - start;

function allowedLength(length: number): number {
  return Math.min(recordingFrames(), Math.max(MIN_FRAMES, length));
}

export function setWindow(from: number, wantedLength = lengthOf(useView.getState().window)): void {
  const length = allowedLength(wantedLength);
  const start = Math.max(0, Math.min(recordingFrames() - length, from));
  const { window } = useView.getState();
  if (start !== window.start || start + length !== window.end)
    useView.setState({ window: { start, end: start + length } });
}

/** For a recording that has just opened: the zoom of the one before, around the playhead. */
export function resetWindow(): void {
  const before = lengthOf(useView.getState().window);
  const length = before >= MIN_FRAMES ? before : FIRST_SECONDS * (useRecording.getState().recording?.fps ?? 30);
  setWindow(usePlayback.getState().frame - length / 2, length);
}

/** `about` keeps its place on screen. */
export function zoomWindow(factor: number, about: number): void {
  const { window } = useView.getState();
  const length = allowedLength(lengthOf(window) / factor);
  setWindow(about - ((about - window.start) * length) / lengthOf(window), length);
}

export function fitWindow(range: Interval): void {
  const length = allowedLength(lengthOf(range) * 1.2);
  setWindow((range.start + range.end - length) / 2, length);
}

export function revealRange(range: Interval): void {
  const { window } = useView.getState();
  if (range.start >= window.start && range.end <= window.end) return;
  if (lengthOf(range) > lengthOf(window)) fitWindow(range);
  else setWindow((range.start + range.end - lengthOf(window)) / 2);
}

/** Turns the page when the playhead leaves it, which is steadier to look at than a timeline that scrolls. */
export function followPlayhead(): () => void {
  return usePlayback.subscribe(({ frame }, before) => {
    const { window } = useView.getState();
    if (frame === before.frame || (frame + 1 > window.start && frame < window.end)) return;
    const length = lengthOf(window);
    // The first recording has no window yet, and would get the narrowest.
    if (length < MIN_FRAMES) return;
    const isNear = Math.abs(frame - before.frame) < length / 4;
    setWindow(frame - length * (!isNear ? 0.5 : frame > before.frame ? 0.1 : 0.9));
  });
}
