import { type Random, randomNormal } from '../core/random.ts';

export interface Point {
  x: number;
  y: number;
}

/** Centimeters from the middle of the floor; z is up. */
export interface Point3 extends Point {
  z: number;
}

// Engines differ in the last bit of these functions, and a simulation amplifies any difference. Rounding to single
// precision hides that bit, so a seed gives the same recording everywhere.
export const sin = (angle: number) => Math.fround(Math.sin(angle));
export const cos = (angle: number) => Math.fround(Math.cos(angle));
export const bearing = (from: Point, to: Point) => Math.fround(Math.atan2(to.y - from.y, to.x - from.x));
export const normal = (random: Random) => Math.fround(randomNormal(random));

export const TURN = 2 * Math.PI;

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

export const clamp = (value: number, low: number, high: number) => Math.min(high, Math.max(low, value));
export const mix = (from: number, to: number, share: number) => from + (to - from) * share;
export const between = (random: Random, low: number, high: number) => mix(low, high, random());

/** The same direction as an angle from -π to π. */
export const wrap = (angle: number) => angle - TURN * Math.round(angle / TURN);

/** Moves toward `goal` as a damped thing does; `step` is the time passed, in time constants. */
export const ease = (value: number, goal: number, step: number) => mix(value, goal, step / (1 + step));
