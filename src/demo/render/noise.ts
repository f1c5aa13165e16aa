import { seededRandom } from '../../core/random.ts';
import { mix } from '../geometry.ts';

const PERIOD = 64;
const random = seededRandom(1);
const LATTICE = Float32Array.from({ length: PERIOD * PERIOD }, () => 2 * random() - 1);

const node = (x: number, y: number) => LATTICE[(y & (PERIOD - 1)) * PERIOD + (x & (PERIOD - 1))];
const smooth = (share: number) => share * share * (3 - 2 * share);

/** A fixed, smooth pattern from -1 to 1, with blotches about one unit wide. */
export function noise(x: number, y: number): number {
  const left = Math.floor(x);
  const top = Math.floor(y);
  const across = smooth(x - left);
  const upper = mix(node(left, top), node(left + 1, top), across);
  const lower = mix(node(left, top + 1), node(left + 1, top + 1), across);
  return mix(upper, lower, smooth(y - top));
}
