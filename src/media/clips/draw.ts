import type { Size } from './yuv.ts';

// Drawn by hand, since Node has no canvas and browsers differ in theirs. A pixel's center has whole coordinates.

export interface Picture extends Size {
  rgba: Uint8Array;
}

export type Color = readonly [red: number, green: number, blue: number];

export type Point = readonly [x: number, y: number];

/** Colors everything within `radius` of the line between two points, with a smooth edge. */
export function drawLine({ rgba, width, height }: Picture, from: Point, to: Point, radius: number, color: Color): void {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const squaredLength = dx * dx + dy * dy;
  const span = (axis: number, size: number) => [
    Math.max(0, Math.floor(Math.min(from[axis], to[axis]) - radius)),
    Math.min(size - 1, Math.ceil(Math.max(from[axis], to[axis]) + radius)),
  ];
  const [[left, right], [top, bottom]] = [span(0, width), span(1, height)];
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const px = x - from[0];
      const py = y - from[1];
      const along = squaredLength > 0 ? Math.max(0, Math.min(1, (px * dx + py * dy) / squaredLength)) : 0;
      const offX = px - along * dx;
      const offY = py - along * dy;
      const cover = Math.min(1, radius + 0.5 - Math.sqrt(offX * offX + offY * offY));
      if (!(cover > 0)) continue;
      for (let channel = 0, at = 4 * (y * width + x); channel < 3; channel++, at++) {
        rgba[at] = Math.round(rgba[at] + cover * (color[channel] - rgba[at]));
      }
    }
  }
}

export function drawDisc(picture: Picture, center: Point, radius: number, color: Color): void {
  drawLine(picture, center, center, radius, color);
}

/** What stands for a frame that cannot be decoded: a cross on dark gray. */
export function lostPicture({ width, height }: Size): Picture {
  const picture = { width, height, rgba: new Uint8Array(4 * width * height).fill(40) };
  drawLine(picture, [0, 0], [width, height], 1, [128, 128, 128]);
  drawLine(picture, [0, height], [width, 0], 1, [128, 128, 128]);
  return picture;
}
