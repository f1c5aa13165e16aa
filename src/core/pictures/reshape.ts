import type { Picture } from '../heatmaps/network.ts';

export interface Size {
  width: number;
  height: number;
}

export interface Window extends Size {
  left: number;
  top: number;
}

export const shrunkSize = ({ width, height }: Size, factor: number): Size => ({
  width: Math.ceil(width / factor),
  height: Math.ceil(height / factor),
});

/** Each pixel is the mean of a square of `factor`, a whole number. At the right and bottom, squares may be cut short. */
export function shrink(picture: Picture, factor: number): Picture {
  if (factor === 1) return picture;
  const { width, height } = shrunkSize(picture, factor);
  const from = picture.pixels;
  const pixels = new Uint8Array(4 * width * height);
  for (let y = 0, to = 0; y < height; y++) {
    const rows = Math.min(factor, picture.height - y * factor);
    for (let x = 0; x < width; x++) {
      const columns = Math.min(factor, picture.width - x * factor);
      let red = 0;
      let green = 0;
      let blue = 0;
      for (let row = 0; row < rows; row++) {
        const start = 4 * ((y * factor + row) * picture.width + x * factor);
        for (let at = start; at < start + 4 * columns; at += 4) {
          red += from[at];
          green += from[at + 1];
          blue += from[at + 2];
        }
      }
      const count = rows * columns;
      pixels[to++] = red / count + 0.5;
      pixels[to++] = green / count + 0.5;
      pixels[to++] = blue / count + 0.5;
      pixels[to++] = 255;
    }
  }
  return { width, height, pixels };
}

/** The square around a point, moved as little as needed to lie in the picture. A smaller picture cuts it. */
export function squareAround(size: Size, x: number, y: number, side: number): Window {
  const [width, height] = [Math.min(side, size.width), Math.min(side, size.height)];
  const start = (middle: number, length: number, room: number) =>
    Math.max(0, Math.min(room - length, Math.round(middle - (length - 1) / 2)));
  return { left: start(x, width, size.width), top: start(y, height, size.height), width, height };
}

/** `window` must lie in the picture. */
export function crop(picture: Picture, { left, top, width, height }: Window): Picture {
  const pixels = new Uint8Array(4 * width * height);
  for (let y = 0; y < height; y++) {
    const start = 4 * ((top + y) * picture.width + left);
    pixels.set(picture.pixels.subarray(start, start + 4 * width), 4 * y * width);
  }
  return { width, height, pixels };
}
