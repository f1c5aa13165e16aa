import { seededRandom, shuffle } from '../../../core/random.ts';
import type { Points, Projection } from './camera.ts';

// Points are blended into pixels here, not by the canvas or a GPU: it is as quick on a machine that has none.

/** Points in the order of drawing, each with a color as `packed` gives it. */
export interface Ink extends Points {
  colors: Uint32Array;
}

export interface Pixels {
  width: number;
  height: number;
  /** Red in the lowest byte, as in `ImageData`. */
  values: Uint32Array;
}

const OPAQUE = 0xff000000;
/** A dot's radius in CSS pixels. All dots together cover about `area`, which also bounds the work. */
const DOT = { least: 0.62, most: 3.2, area: 60_000, opacity: 0.72 };

export function packed(color: string): number {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
  return (OPAQUE | (blue << 16) | (green << 8) | red) >>> 0;
}

/** `weight` is out of 256. Red and blue are mixed in one multiplication. */
export function mixed(under: number, over: number, weight: number): number {
  const redAndBlue = (Math.imul(under & 0xff00ff, 256 - weight) + Math.imul(over & 0xff00ff, weight)) >>> 8;
  const green = ((under & 0xff00) * (256 - weight) + (over & 0xff00) * weight) >>> 8;
  return OPAQUE | (redAndBlue & 0xff00ff) | (green & 0xff00);
}

/** Shuffled, so that the last recording does not hide the others. Points of a higher layer lie on top. */
export function inkOf(points: Points, colorOf: (point: number) => number, layerOf: (point: number) => 0 | 1 | 2): Ink {
  const count = points.x.length;
  const order = shuffle(
    new Uint32Array(count).map((_, i) => i),
    seededRandom(0),
  );
  const layers = new Uint8Array(count).map((_, i) => layerOf(i));
  const ink = { x: new Float32Array(count), y: new Float32Array(count), colors: new Uint32Array(count) };
  let at = 0;
  for (const layer of [0, 1, 2]) {
    for (const point of order) {
      if (layers[point] !== layer) continue;
      ink.x[at] = points.x[point];
      ink.y[at] = points.y[point];
      ink.colors[at++] = colorOf(point);
    }
  }
  return ink;
}

/** A soft disk, as offsets into the pixels and their weights. */
function stampOf(radius: number, width: number) {
  const reach = Math.ceil(radius - 0.5);
  const [offsets, weights]: number[][] = [[], []];
  for (let dy = -reach; dy <= reach; dy++) {
    for (let dx = -reach; dx <= reach; dx++) {
      const cover = Math.min(1, radius + 0.5 - Math.hypot(dx, dy));
      if (cover < 0.1) continue;
      offsets.push(dy * width + dx);
      weights.push(256 * cover * DOT.opacity);
    }
  }
  return { reach, offsets: Int32Array.from(offsets), weights: Int32Array.from(weights) };
}

/** Estimated from every eighth point. */
function countInView({ x, y }: Points, { scale, left, top }: Projection, { width, height }: Pixels): number {
  let count = 0;
  for (let i = 0; i < x.length; i += 8) {
    const column = left + x[i] * scale;
    const row = top - y[i] * scale;
    if (column >= 0 && column < width && row >= 0 && row < height) count += 8;
  }
  return count;
}

/** `projection` is in CSS pixels, of which each has `ratio` of `pixels` to a side. */
export function splat(pixels: Pixels, ink: Ink, projection: Projection, ratio: number, ground: number): void {
  const [scale, left, top] = [projection.scale, projection.left, projection.top].map((value) => value * ratio);
  const { width, height, values } = pixels;
  const { x, y, colors } = ink;
  const even = Math.sqrt(DOT.area / Math.PI / countInView(ink, { scale, left, top }, pixels));
  const { reach, offsets, weights } = stampOf(ratio * Math.max(DOT.least, Math.min(DOT.most, even)), width);
  values.fill(ground);
  for (let i = 0; i < x.length; i++) {
    const column = left + x[i] * scale;
    const row = top - y[i] * scale;
    if (!(column >= reach && column < width - reach && row >= reach && row < height - reach)) continue;
    const middle = (row | 0) * width + (column | 0);
    const color = colors[i] | 0;
    for (let k = 0; k < offsets.length; k++) {
      const at = middle + offsets[k];
      values[at] = mixed(values[at] | 0, color, weights[k]);
    }
  }
}
