import { clamp, type Point } from '../geometry.ts';

/** Red, green and blue, from 0 to 255. */
export type Color = readonly [number, number, number];

/** A square of RGB pixels, row by row. */
export interface Picture {
  size: number;
  pixels: Uint8ClampedArray;
}

export function blend({ size, pixels }: Picture, x: number, y: number, color: Color, opacity: number, light = 1): void {
  const at = 3 * (y * size + x);
  for (let channel = 0; channel < 3; channel++) {
    pixels[at + channel] += (color[channel] * light - pixels[at + channel]) * opacity;
  }
}

/** The first and last of the picture's columns and rows within `radius` of a point. */
export function boxAround({ size }: Picture, { x, y }: Point, radius: number) {
  return {
    left: Math.max(0, Math.ceil(x - radius)),
    right: Math.min(size - 1, Math.floor(x + radius)),
    top: Math.max(0, Math.ceil(y - radius)),
    bottom: Math.min(size - 1, Math.floor(y + radius)),
  };
}

export interface Oval extends Point {
  /** Radii along and across `angle`. */
  length: number;
  width: number;
  angle: number;
}

export function paintOval(picture: Picture, oval: Oval, color: Color, opacity = 1): void {
  const [alongX, alongY] = [Math.cos(oval.angle), Math.sin(oval.angle)];
  const { left, right, top, bottom } = boxAround(picture, oval, Math.max(oval.length, oval.width) + 1);
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const along = ((x - oval.x) * alongX + (y - oval.y) * alongY) / oval.length;
      const across = ((y - oval.y) * alongX - (x - oval.x) * alongY) / oval.width;
      const inside = (1 - Math.sqrt(along * along + across * across)) * Math.min(oval.length, oval.width);
      if (inside > -0.5) blend(picture, x, y, color, opacity * Math.min(1, inside + 0.5));
    }
  }
}

export function paintLine(picture: Picture, from: Point, to: Point, width: number, color: Color, opacity = 1): void {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const middle = { x: from.x + dx / 2, y: from.y + dy / 2 };
  const { left, right, top, bottom } = boxAround(picture, middle, Math.max(Math.abs(dx), Math.abs(dy)) / 2 + width + 1);
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const share = clamp(((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
      const [offX, offY] = [x - from.x - share * dx, y - from.y - share * dy];
      const inside = width / 2 + 0.5 - Math.sqrt(offX * offX + offY * offY);
      if (inside > 0) blend(picture, x, y, color, opacity * Math.min(1, inside));
    }
  }
}
