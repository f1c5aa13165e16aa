import { changedFrames } from '../../core/labels/changes.ts';
import type { Tracks } from '../../core/labels/labels.ts';
import { changeDetector, prepareCanvas, type Size } from '../ui/live.ts';
import { type Strip, xOf } from './strip.ts';

/** No mark reaches further than this from its frames, in pixels. */
const REACH = 10;

interface Painting {
  size: Size;
  window: Strip['window'];
  tracks: Tracks;
  /** All else that the picture depends on. */
  inputs: unknown[];
  paint: (whole: Strip) => void;
}

/** Draws a canvas again when something changed: after an edit of labels, only the columns that it touched. */
export function repainter(canvas: HTMLCanvasElement) {
  const hasChanged = changeDetector();
  let drawn: Tracks = new Map();
  return ({ size, window, tracks, inputs, paint }: Painting): void => {
    const isNew = hasChanged(size, window.start, window.end, ...inputs);
    const frames = isNew ? window : changedFrames(drawn, tracks);
    drawn = tracks;
    if (!frames) return;
    const whole = { context: prepareCanvas(canvas, size), window, ...size, top: 0 };
    if (isNew) return paint(whole);
    const onPixel = (x: number) => Math.round(x * devicePixelRatio) / devicePixelRatio;
    const [left, right] = [onPixel(xOf(whole, frames.start) - REACH), onPixel(xOf(whole, frames.end) + REACH)];
    const { context } = whole;
    context.save();
    context.beginPath();
    context.rect(left, 0, right - left, size.height + 1);
    context.clip();
    // Bars that are cut off get edges that they do not have, so a little more is drawn than is kept.
    paint({ ...whole, columns: [Math.floor(left) - REACH, Math.ceil(right) + REACH] });
    context.restore();
  };
}
