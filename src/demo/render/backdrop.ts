import { seededRandom } from '../../core/random.ts';
import type { Arena } from '../arena.ts';
import { between, clamp, TURN } from '../geometry.ts';
import { noise } from './noise.ts';
import { blend, type Color, paintOval, type Picture } from './picture.ts';

const BEDDING: Color = [210, 196, 170];
const CHIPS: Color[] = [
  [228, 214, 188],
  [220, 206, 180],
  [234, 220, 194],
  [196, 182, 156],
];
const CHIP_SHADOW: Color = [140, 126, 100];
/** A thin layer: the bedding is paid for again in every keyframe of the video. */
const CHIPS_PER_SQUARE_CM = 0.95;
const WALL: Color = [116, 116, 116];
/** As warm as the bedding, so that shading changes only its brightness, which compresses cleanly. */
const SHADE: Color = [40, 26, 0];

/** The empty arena. Each seed has its own bedding. */
export function paintBackdrop(arena: Arena, seed: number): Picture {
  const picture = { size: arena.size, pixels: new Uint8ClampedArray(3 * arena.size * arena.size) };
  for (let at = 0; at < picture.pixels.length; at += 3) picture.pixels.set(BEDDING, at);
  scatterChips(picture, arena, seed);
  paintWallsAndLight(picture, arena, seed);
  return picture;
}

function scatterChips(picture: Picture, { reach, size, pixelsPerCm }: Arena, seed: number): void {
  const random = seededRandom(seed);
  for (let chip = 0; chip < CHIPS_PER_SQUARE_CM * (2 * reach) ** 2; chip++) {
    const [x, y, angle] = [size * random(), size * random(), TURN * random()];
    const [length, width] = [between(random, 0.3, 0.6) * pixelsPerCm, between(random, 0.16, 0.27) * pixelsPerCm];
    if (noise(x / (4 * pixelsPerCm) + seed, y / (4 * pixelsPerCm)) < between(random, -1.5, 0.7)) continue;
    const lift = 0.09 * pixelsPerCm;
    paintOval(picture, { x: x + lift, y: y + lift, length, width, angle }, CHIP_SHADOW, 0.24);
    paintOval(picture, { x, y, length, width, angle }, CHIPS[chip % CHIPS.length], 0.65);
  }
}

function paintWallsAndLight(picture: Picture, { reach, size, pixelsPerCm }: Arena, seed: number): void {
  const wallCm = size / 2 / pixelsPerCm - reach;
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      const [east, south] = [(x - size / 2) / pixelsPerCm, (y - size / 2) / pixelsPerCm];
      const beyond = Math.max(Math.abs(east), Math.abs(south)) - reach;
      // The lamp is above the top left, so those two walls shade the floor and are dimmer themselves.
      const wallShade = [east, south].map((cm) => Math.exp(Math.min(0, Math.abs(cm) - reach) / (cm < 0 ? 1.1 : 0.45)));
      const falloff = (0.05 * ((east + 3) ** 2 + (south + 3) ** 2)) / reach ** 2;
      const heaps = 0.025 * (1 + noise(east / 2.5 + 7 * seed, south / 2.5));
      blend(picture, x, y, SHADE, 0.2 * (wallShade[0] + wallShade[1]) + falloff + heaps);

      const sideways = clamp(0.5 + (Math.abs(east) - Math.abs(south)) * pixelsPerCm * 0.5, 0, 1);
      const facing = sideways * (east < 0 ? 0.72 : 1) + (1 - sideways) * (south < 0 ? 0.6 : 0.88);
      const light = facing * (0.72 + (0.34 * beyond) / wallCm) * (1.08 - 1.6 * falloff);
      blend(picture, x, y, WALL, clamp(0.5 + beyond * pixelsPerCm, 0, 1), light);
    }
  }
}
