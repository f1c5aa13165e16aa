import type { HeatMaps } from './network.ts';

/** How heat maps lie on the picture that they were made from. Cells beyond the picture are padding, and are ignored. */
export interface Geometry {
  /** Pixels of the picture per cell of the maps: the network's output scale times any shrinking. */
  scale: number;
  width: number;
  height: number;
}

/** A place in pixels of the picture, and the heat map's value there. */
export interface Spot {
  x: number;
  y: number;
  value: number;
}

/** One map without its padding: cell (x, y) is `values[y * stride + x]`. */
export interface Channel extends Geometry {
  values: Float32Array;
  stride: number;
  columns: number;
  rows: number;
}

export function channelOf(maps: HeatMaps, index: number, { scale, width, height }: Geometry): Channel {
  const size = maps.width * maps.height;
  return {
    scale,
    width,
    height,
    values: maps.values.subarray(index * size, (index + 1) * size),
    stride: maps.width,
    columns: Math.min(maps.width, Math.ceil(width / scale)),
    rows: Math.min(maps.height, Math.ceil(height / scale)),
  };
}

export const clamp = (value: number, last: number): number => Math.max(0, Math.min(last, value));

/** Where the top lies, within half a cell, of a Gaussian through three values; of a parabola, if one is not positive. */
function topOffset(before: number, middle: number, after: number): number {
  const positive = before > 0 && middle > 0 && after > 0;
  const [a, b, c] = positive ? [Math.log(before), Math.log(middle), Math.log(after)] : [before, middle, after];
  const bend = a - 2 * b + c;
  return bend < 0 ? Math.max(-0.5, Math.min(0.5, (a - c) / (2 * bend))) : 0;
}

/** The top of the hill whose highest cell this is, to a fraction of a pixel. */
export function topOfCell(channel: Channel, column: number, row: number): Spot {
  const { values, stride, columns, rows, scale } = channel;
  const at = row * stride + column;
  const value = values[at];
  const dx = column > 0 && column < columns - 1 ? topOffset(values[at - 1], value, values[at + 1]) : 0;
  const dy = row > 0 && row < rows - 1 ? topOffset(values[at - stride], value, values[at + stride]) : 0;
  return {
    x: clamp((column + dx + 0.5) * scale - 0.5, channel.width - 1),
    y: clamp((row + dy + 0.5) * scale - 0.5, channel.height - 1),
    value,
  };
}

/** The first of the highest cells in a block, and the lowest value. NaN is passed over. */
export function extremes(
  { values, stride, columns, rows }: Channel,
  [left, top, right, bottom] = [0, 0, columns, rows],
): { column: number; row: number; highest: number; lowest: number } {
  let best = top * stride + left;
  let highest = -Infinity;
  let lowest = Infinity;
  for (let row = top; row < bottom; row++) {
    for (let at = row * stride + left, end = row * stride + right; at < end; at++) {
      const value = values[at];
      if (value > highest) {
        highest = value;
        best = at;
      }
      if (value < lowest) lowest = value;
    }
  }
  return { column: best % stride, row: Math.floor(best / stride), highest, lowest };
}
