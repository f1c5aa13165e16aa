import { type Channel, clamp, extremes, type Spot } from './channel.ts';

const A = -0.75;

// A pixel of the enlarged map is a weighted sum of 4 × 4 cells. The negative weights never add up to more than this,
// so it exceeds the highest of those cells by at most this share of their range. (It is 0.4453, with room to round.)
const OVERSHOOT = 0.446;

const near = (t: number) => ((A + 2) * t - (A + 3)) * t * t + 1;
const far = (t: number) => ((A * t - 5 * A) * t + 8 * A) * t - 4 * A;

/** The weights of the cells from `cell - 1` to `cell + 2` in a pixel that lies between `cell` and the next. */
function weights(pixel: number, cell: number, scale: number): number[] {
  const t = (pixel + 0.5) / scale - 0.5 - cell;
  return [far(t + 1), near(t), near(1 - t), far(2 - t)];
}

const firstPixel = (cell: number, scale: number) => Math.max(0, Math.ceil((cell + 0.5) * scale - 0.5));

const patch = new Float64Array(16);

/** Enlarges the square between a cell and its neighbors to the right and below, if a pixel of it can match `best`. */
function searchSquare(channel: Channel, column: number, row: number, best: Spot): void {
  const { values, stride, columns, rows, scale } = channel;
  let highest = -Infinity;
  let lowest = Infinity;
  for (let i = 0; i < 16; i++) {
    const value = values[clamp(row - 1 + (i >> 2), rows - 1) * stride + clamp(column - 1 + (i & 3), columns - 1)];
    patch[i] = value;
    if (value > highest) highest = value;
    if (value < lowest) lowest = value;
  }
  if (Math.fround(highest + OVERSHOOT * (highest - lowest)) < best.value) return;
  const right = Math.min(channel.width, firstPixel(column + 1, scale));
  const bottom = Math.min(channel.height, firstPixel(row + 1, scale));
  for (let x = firstPixel(column, scale); x < right; x++) {
    const across = weights(x, column, scale);
    const line = (at: number) =>
      across[0] * patch[at] + across[1] * patch[at + 1] + across[2] * patch[at + 2] + across[3] * patch[at + 3];
    const [a, b, c, d] = [line(0), line(4), line(8), line(12)];
    for (let y = firstPixel(row, scale); y < bottom; y++) {
      const down = weights(y, row, scale);
      const value = Math.fround(down[0] * a + down[1] * b + down[2] * c + down[3] * d);
      const isEarlier = y < best.y || (y === best.y && x < best.x);
      if (value > best.value || (value === best.value && isEarlier)) Object.assign(best, { x, y, value });
    }
  }
}

/**
 * The first highest pixel of the map enlarged bicubically to the picture's size. Only those parts are enlarged that
 * could hold it. The value is -Infinity for a map of NaN.
 */
export function enlargedMaximum(channel: Channel): Spot {
  const { values, stride, columns, rows } = channel;
  const { column, row, highest, lowest } = extremes(channel);
  if (channel.scale === 1) return { x: column, y: row, value: highest };
  if (!(highest > lowest)) return { x: 0, y: 0, value: highest };
  const best = { x: 0, y: 0, value: -Infinity };
  for (let i = 0; i < 4; i++) searchSquare(channel, column - (i & 1), row - (i >> 1), best);

  const leastUseful = (best.value + OVERSHOOT * lowest) / (1 + OVERSHOOT) - 1e-6 * Math.abs(best.value);
  const searched = new Uint8Array((columns + 1) * (rows + 1));
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) {
      if (!(values[y * stride + x] >= leastUseful)) continue;
      for (let top = Math.max(-1, y - 2); top <= Math.min(rows - 1, y + 1); top++) {
        for (let left = Math.max(-1, x - 2); left <= Math.min(columns - 1, x + 1); left++) {
          const square = (top + 1) * (columns + 1) + left + 1;
          if (!searched[square]) searchSquare(channel, left, top, best);
          searched[square] = 1;
        }
      }
    }
  }
  return best;
}
