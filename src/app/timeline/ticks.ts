import type { Interval } from '../../core/tracks/interval.ts';
import { formatTime } from '../ui/format.ts';

const MIN_SPACING = 84;
const FRAME_STEPS = [1, 2, 5, 10, 20, 50, 100, 200];
const SECOND_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400];

/** Round times, or round frame numbers when the ticks would be under half a second apart. */
export function ticksOf(window: Interval, width: number, fps: number): { frame: number; text: string }[] {
  const least = (MIN_SPACING * (window.end - window.start)) / Math.max(MIN_SPACING, width);
  const frames = FRAME_STEPS.find((step) => step >= least && step <= fps / 2);
  const step = frames ?? (SECOND_STEPS.find((seconds) => seconds * fps >= least) ?? least / fps) * fps;
  const ticks = [];
  for (let count = Math.floor(window.start / step); count * step < window.end; count++) {
    ticks.push({ frame: count * step, text: frames ? String(count * step) : formatTime((count * step) / fps, 0) });
  }
  return ticks;
}
