import { clamp, distance, type Point } from '../geometry.ts';
import { noise } from './noise.ts';
import { blend, boxAround, type Color, type Picture } from './picture.ts';

/** One of the spheres that a body is modeled from. All lengths are in pixels. */
export interface Ball extends Point {
  z: number;
  radius: number;
  /** The direction in which the hair lies, and the place along the body, which pins the fur's pattern to the skin. */
  angle: number;
  along: number;
}

export interface Surface {
  color: Color;
  /** The strength of the hair's pattern and of its shine, from 0 to 1. */
  fur: number;
  sheen: number;
}

/** Toward the lamp. */
const LAMP = { x: -0.36, y: -0.42, z: 0.83 };
const SHADOW: Color = [54, 40, 16];
const SHADOW_SLANT = 0.4;

/** Sums for each pixel, of which all but the first two are weighted. */
const DEPTH_INSIDE = 0;
const WEIGHT = 1;
const NORMAL_X = 2;
const NORMAL_Y = 3;
const ALONG = 4;
const ACROSS = 5;
const SUMS = 6;

/** Paints balls as one smooth, lit shape. */
export class FleshPainter {
  private readonly picture: Picture;
  private readonly pixelsPerCm: number;
  private readonly sums: Float32Array;

  constructor(picture: Picture, pixelsPerCm: number) {
    this.picture = picture;
    this.pixelsPerCm = pixelsPerCm;
    this.sums = new Float32Array(SUMS * picture.size * picture.size);
  }

  /** The higher a ball is, the farther and softer its shadow: this is what shows a mouse standing up. */
  shade(balls: Ball[]): void {
    const { picture, sums } = this;
    const touched: number[] = [];
    for (const { x: ballX, y: ballY, z, radius } of balls) {
      const center = { x: ballX + SHADOW_SLANT * z, y: ballY + SHADOW_SLANT * z };
      const blur = 0.12 * this.pixelsPerCm + 0.09 * z;
      const { left, right, top, bottom } = boxAround(picture, center, radius + blur);
      for (let y = top; y <= bottom; y++) {
        for (let x = left; x <= right; x++) {
          const inside = (radius + blur - distance({ x, y }, center)) / (2 * blur);
          if (inside < 0.001) continue;
          const pixel = y * picture.size + x;
          if (sums[SUMS * pixel] === 0) touched.push(pixel);
          sums[SUMS * pixel] = Math.max(sums[SUMS * pixel], Math.min(1, inside));
        }
      }
    }
    for (const pixel of touched) {
      const dark = sums[SUMS * pixel];
      blend(
        picture,
        pixel % picture.size,
        Math.floor(pixel / picture.size),
        SHADOW,
        0.44 * dark * dark * (3 - 2 * dark),
      );
      sums[SUMS * pixel] = 0;
    }
  }

  paint(balls: Ball[], surface: Surface): void {
    const touched: number[] = [];
    for (const ball of balls) this.add(ball, touched);
    for (const pixel of touched) {
      this.light(pixel, surface);
      for (let sum = 0; sum < SUMS; sum++) this.sums[SUMS * pixel + sum] = 0;
    }
  }

  /** Where balls overlap, the higher surface counts for more, which melts them together without a seam. */
  private add(ball: Ball, touched: number[]): void {
    const { picture, sums, pixelsPerCm } = this;
    const hairX = Math.cos(ball.angle);
    const hairY = Math.sin(ball.angle);
    const radius = ball.radius + 1;
    const { left, right, top, bottom } = boxAround(picture, ball, radius);
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const dx = x - ball.x;
        const dy = y - ball.y;
        const squared = dx * dx + dy * dy;
        if (squared >= radius * radius - 0.01) continue;
        const bulge = Math.sqrt(radius * radius - squared);
        const weight = bulge * Math.exp((2.6 * (ball.z + bulge)) / pixelsPerCm);
        const pixel = y * picture.size + x;
        const at = SUMS * pixel;
        if (sums[at + WEIGHT] === 0) touched.push(pixel);
        sums[at + DEPTH_INSIDE] = Math.max(sums[at + DEPTH_INSIDE], radius - Math.sqrt(squared));
        sums[at + WEIGHT] += weight;
        sums[at + NORMAL_X] += (weight * dx) / radius;
        sums[at + NORMAL_Y] += (weight * dy) / radius;
        sums[at + ALONG] += weight * (ball.along + dx * hairX + dy * hairY);
        sums[at + ACROSS] += weight * (dy * hairX - dx * hairY);
      }
    }
  }

  private light(pixel: number, { color, fur, sheen }: Surface): void {
    const { picture, sums, pixelsPerCm } = this;
    const at = SUMS * pixel;
    const weight = sums[at + WEIGHT];
    const normalX = sums[at + NORMAL_X] / weight;
    const normalY = sums[at + NORMAL_Y] / weight;
    const normalZ = Math.sqrt(Math.max(0, 1 - normalX * normalX - normalY * normalY));
    const along = sums[at + ALONG] / weight / pixelsPerCm;
    const across = sums[at + ACROSS] / weight / pixelsPerCm;
    const hair = fur * (0.6 * noise(1.3 * along, 6.5 * across) + 0.4 * noise(0.8 * along + 20, 2.5 * across));
    const lit = Math.max(0, normalX * LAMP.x + normalY * LAMP.y + normalZ * LAMP.z);
    const light = (0.54 + 0.52 * lit + sheen * lit ** 7) * (1 + 0.3 * hair);
    const opacity = clamp((sums[at + DEPTH_INSIDE] + 1.2 * hair - 0.3) / (1 + fur), 0, 1);
    blend(picture, pixel % picture.size, Math.floor(pixel / picture.size), color, opacity, light);
  }
}
