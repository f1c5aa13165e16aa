import { isImplied } from '../../core/pairs/implied.ts';
import { firstEndingAfter, type Interval, runsOf } from '../../core/tracks/interval.ts';
import type { Track } from '../../core/tracks/track.ts';
import { legible, type Surface, surface } from '../ui/theme.ts';

/** Bars reach so many pixels past the strip's ends, so that no edge is drawn there. */
const OVERHANG = 4;

/** A band of a canvas onto which the frames of `window` are mapped. */
export interface Strip {
  context: CanvasRenderingContext2D;
  window: Interval;
  width: number;
  top: number;
  height: number;
  /** Only these pixel columns need drawing; all of them when left out. */
  columns?: readonly [from: number, to: number];
}

export function xOf({ window, width }: Pick<Strip, 'window' | 'width'>, frame: number): number {
  return ((frame - window.start) / (window.end - window.start)) * width;
}

export const columnsOf = ({ columns = [0, Infinity], width }: Strip): number[] => [
  Math.max(0, columns[0]),
  Math.min(width, columns[1]),
];

/** The frames that need drawing. */
export function framesOf(strip: Strip): Interval {
  const { window, width } = strip;
  const [from, to] = columnsOf(strip).map((x) => window.start + (x / width) * (window.end - window.start));
  return { start: Math.floor(from), end: Math.ceil(to) };
}

export const inset = (strip: Strip, top: number, bottom = top): Strip => ({
  ...strip,
  top: strip.top + top,
  height: strip.height - top - bottom,
});

/**
 * Calls `draw` with the pixels of each visible interval, at least one wide. Intervals that share pixels come as one,
 * so the cost is bounded by the strip's width however many there are.
 */
export function forEachBar<T extends Interval>(
  strip: Strip,
  intervals: readonly T[],
  draw: (left: number, width: number) => void,
  wanted: (interval: T) => boolean = () => true,
): void {
  let [left, right] = [0, -Infinity];
  const frames = framesOf(strip);
  for (let i = firstEndingAfter(intervals, frames.start); i < intervals.length; i++) {
    const interval = intervals[i];
    if (interval.start >= frames.end) break;
    if (!wanted(interval)) continue;
    const from = Math.max(-OVERHANG, Math.round(xOf(strip, interval.start)));
    const to = Math.max(from + 1, Math.min(strip.width + OVERHANG, Math.round(xOf(strip, interval.end))));
    if (from > right) {
      if (right > left) draw(left, right - left);
      left = from;
    }
    right = Math.max(right, to);
  }
  if (right > left) draw(left, right - left);
}

type Bar = [left: number, width: number];

/** From here on, one row of pixels stretched to the strip's height is quicker than a rectangle each. */
const MANY_BARS = 100;

let row: OffscreenCanvasRenderingContext2D | undefined;

function paintBars({ context, top, height, width }: Strip, bars: readonly Bar[], style: string | CanvasPattern): void {
  if (bars.length < MANY_BARS || typeof style !== 'string') {
    context.fillStyle = style;
    for (const [left, size] of bars) context.fillRect(left, top, size, height);
    return;
  }
  const mask = new ImageData(Math.ceil(width), 1);
  for (const [left, size] of bars) mask.data.fill(255, 4 * Math.max(0, left), 4 * Math.max(0, left + size));
  if (row?.canvas.width !== mask.width)
    row = new OffscreenCanvas(mask.width, 1).getContext('2d', { willReadFrequently: true })!;
  row.putImageData(mask, 0, 0);
  row.globalCompositeOperation = 'source-in';
  row.fillStyle = style;
  row.fillRect(0, 0, mask.width, 1);
  context.imageSmoothingEnabled = false;
  context.drawImage(row.canvas, 0, top, mask.width, height);
}

export function fillBars<T extends Interval>(
  strip: Strip,
  intervals: readonly T[],
  style: string | CanvasPattern,
  wanted?: (interval: T) => boolean,
): void {
  const bars: Bar[] = [];
  forEachBar(strip, intervals, (left, width) => bars.push([left, width]), wanted);
  paintBars(strip, bars, style);
}

/** Bars in a behavior's color. One that is too pale for the ground keeps its color inside a darker edge. */
export function solidBars<T extends Interval>(
  strip: Strip,
  intervals: readonly T[],
  color: string,
  wanted?: (interval: T) => boolean,
): void {
  const edge = legible(color);
  const [bars, insides]: Bar[][] = [[], []];
  const add = (left: number, width: number) => {
    bars.push([left, width]);
    if (edge !== color && width > 2) insides.push([left + 1, width - 2]);
  };
  forEachBar(strip, intervals, add, wanted);
  paintBars(strip, bars, edge);
  paintBars(inset(strip, 1), insides, color);
}

/** How predicted bouts look. */
export function outlineBars(strip: Strip, intervals: readonly Interval[], color: string): void {
  const [sides, insides]: Bar[][] = [[], []];
  forEachBar(strip, intervals, (left, width) => {
    if (width <= 2) return sides.push([left, width]);
    sides.push([left, 1], [left + width - 1, 1]);
    insides.push([left + 1, width - 2]);
  });
  const edge = legible(color);
  paintBars(strip, sides, edge);
  paintBars(strip, insides, `${color}38`);
  for (const top of [strip.top, strip.top + strip.height - 1]) paintBars({ ...strip, top, height: 1 }, insides, edge);
}

/** The pixels that any of the lists covers, as intervals of frames, so that they are drawn once. */
export function overlaid<T extends Interval>(
  strip: Strip,
  lists: readonly (readonly T[])[],
  wanted?: (one: T) => boolean,
) {
  const { window, width } = strip;
  const covered = new Uint8Array(Math.ceil(width) + 2 * OVERHANG);
  for (const list of lists)
    forEachBar(strip, list, (left, size) => covered.fill(1, left + OVERHANG, left + size + OVERHANG), wanted);
  const frameAt = (x: number) => window.start + ((x - OVERHANG) / width) * (window.end - window.start);
  return runsOf(covered, 1).map(({ start, end }) => ({ start: frameAt(start), end: frameAt(end) }));
}

/** The behavior is a full bar, its absence a thinner one and an implied absence a line: they differ in more than hue. */
export function drawTrack(strip: Strip, track: Track, color: string): void {
  fillBars(inset(strip, Math.floor(strip.height / 2) - 1), track, surface().absent, isImplied);
  fillBars(
    inset(strip, Math.round(strip.height * 0.27)),
    track,
    surface().absent,
    (span) => !span.present && !isImplied(span),
  );
  solidBars(strip, track, color, ({ present }) => present);
}

let hatching: { of: Surface; pattern: CanvasPattern | null } | undefined;

/** Hatches the frames in which an animal is missing. */
export function drawGaps(strip: Strip, gaps: readonly Interval[]): void {
  if (hatching?.of !== surface()) {
    const tile = new OffscreenCanvas(6, 6).getContext('2d')!;
    tile.fillStyle = surface().gap;
    tile.fillRect(0, 0, 6, 6);
    tile.strokeStyle = surface().hatch;
    tile.stroke(new Path2D('M-1 7L7 -1M-1 1L1 -1M5 7L7 5'));
    hatching = { of: surface(), pattern: strip.context.createPattern(tile.canvas, 'repeat') };
  }
  // Zoomed out, thousands of one-frame gaps would hide the labels.
  const shortest = (strip.window.end - strip.window.start) / strip.width / 2;
  if (hatching.pattern) fillBars(strip, gaps, hatching.pattern, ({ start, end }) => end - start >= shortest);
}

/** Draws values from `low` at the bottom to `high` at the top: a line, or each pixel's range when zoomed out. */
export function drawCurve(strip: Strip, values: Float32Array, [low, high]: readonly number[], color: string): void {
  const { context, window, width, top, height } = strip;
  const yOf = (value: number) => top + height * (1 - Math.max(0, Math.min(1, (value - low) / (high - low || 1))));
  const perPixel = (window.end - window.start) / width;
  if (perPixel > 1) {
    context.fillStyle = color;
    const [from, to] = columnsOf(strip);
    for (let x = from; x < to; x++) {
      let [least, most] = [Infinity, -Infinity];
      const last = Math.min(values.length - 1, Math.floor(window.start + (x + 1) * perPixel));
      for (let frame = Math.floor(window.start + x * perPixel); frame <= last; frame++) {
        if (values[frame] < least) least = values[frame];
        if (values[frame] > most) most = values[frame];
      }
      if (least <= most) context.fillRect(x, Math.round(yOf(most) - 0.5), 1, Math.round(yOf(least) - yOf(most)) + 1);
    }
    return;
  }
  context.beginPath();
  const frames = framesOf(strip);
  const first = Math.max(0, frames.start - 1);
  for (let frame = first; frame <= frames.end + 1 && frame < values.length; frame++) {
    if (Number.isNaN(values[frame])) continue;
    if (frame === first || Number.isNaN(values[frame - 1])) context.moveTo(xOf(strip, frame + 0.5), yOf(values[frame]));
    else context.lineTo(xOf(strip, frame + 0.5), yOf(values[frame]));
  }
  context.strokeStyle = color;
  context.lineWidth = 1;
  context.stroke();
}
