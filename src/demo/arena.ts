import type { Point, Point3 } from './geometry.ts';

/** A square box under a camera that looks straight down. Lengths are in centimeters. */
export interface Arena {
  /** From the middle of the floor to a wall. */
  reach: number;
  cameraHeight: number;
  /** The picture's width and height in pixels. */
  size: number;
  /** At the level of the floor. */
  pixelsPerCm: number;
}

const FLOOR_SHARE_OF_PICTURE = 0.85;

/** The floor is 34 cm wide, and grows when more than four animals have to share it. */
export function arenaFor(animals: number, size: number): Arena {
  const reach = 17 * Math.sqrt(Math.max(1, animals / 4));
  return { reach, cameraHeight: 5 * reach, size, pixelsPerCm: (FLOOR_SHARE_OF_PICTURE * size) / (2 * reach) };
}

/** Pixels per centimeter at a height: what is nearer the camera looks larger. */
export function scaleAt(arena: Arena, z: number): number {
  return (arena.pixelsPerCm * arena.cameraHeight) / (arena.cameraHeight - z);
}

export function toPixels(arena: Arena, { x, y, z }: Point3): Point {
  const scale = scaleAt(arena, z);
  return { x: arena.size / 2 + x * scale, y: arena.size / 2 + y * scale };
}
