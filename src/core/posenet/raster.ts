import type { Picture } from '../heatmaps/network.ts';

/** A frame as training keeps it: gray where it has no color, no finer than needed, and in memory that threads share. */
export interface Raster {
  width: number;
  height: number;
  colors: 1 | 3;
  /** Pixels of the frame per pixel of the raster. */
  scale: number;
  values: Uint8Array;
}

/** Compression leaves this much difference between the channels of a gray picture. */
const GRAY_TOLERANCE = 8;

export function hasColor({ pixels }: Picture): boolean {
  for (let i = 0; i < pixels.length; i += 4) {
    if (Math.abs(pixels[i] - pixels[i + 1]) + Math.abs(pixels[i + 2] - pixels[i + 1]) > 2 * GRAY_TOLERANCE) return true;
  }
  return false;
}

/** For a network that sees frames `shrink` times smaller: two or three of the raster's pixels to one of its own. */
export function rasterOf(picture: Picture, colors: 1 | 3, shrink: number): Raster {
  const scale = Math.max(1, Math.min(Math.floor(shrink / 2), picture.width, picture.height));
  const [width, height] = [Math.floor(picture.width / scale), Math.floor(picture.height / scale)];
  const sums = new Uint32Array(width * height * colors);
  const { pixels } = picture;
  const step = colors === 3 ? 1 : 0;
  for (let y = 0; y < height * scale; y++) {
    const row = Math.floor(y / scale) * width;
    for (let x = 0, from = 4 * y * picture.width; x < width * scale; x++, from += 4) {
      const to = (row + Math.floor(x / scale)) * colors;
      sums[to] += pixels[from];
      sums[to + step] += pixels[from + 1];
      sums[to + 2 * step] += pixels[from + 2];
    }
  }
  const values = new Uint8Array(new SharedArrayBuffer(sums.length));
  const count = (3 * scale * scale) / colors;
  for (let i = 0; i < sums.length; i++) values[i] = Math.round(sums[i] / count);
  return { width, height, colors, scale, values };
}
