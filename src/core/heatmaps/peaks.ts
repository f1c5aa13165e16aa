import { type Channel, channelOf, type Geometry, type Spot, topOfCell } from './channel.ts';
import type { HeatMaps } from './network.ts';

export interface PeakOptions {
  /** In pixels of the picture. */
  radius: number;
  threshold: number;
  subPixel?: boolean;
}

export interface Peak extends Spot {
  /** Its index in the map. */
  cell: number;
}

/** Among equals, the first in row order is the highest. */
function isHighest({ values, stride, columns, rows }: Channel, column: number, row: number, reach: number): boolean {
  const cell = row * stride + column;
  const value = values[cell];
  if ((column > 0 && values[cell - 1] >= value) || (column < columns - 1 && values[cell + 1] > value)) return false;
  for (let y = Math.max(0, row - reach); y <= Math.min(rows - 1, row + reach); y++) {
    for (let x = Math.max(0, column - reach); x <= Math.min(columns - 1, column + reach); x++) {
      const at = y * stride + x;
      if (values[at] > value || (values[at] === value && at < cell)) return false;
    }
  }
  return true;
}

/**
 * The places, in row order, that reach the threshold, are the highest within the radius, and lie at least that far
 * from every edge. In a map smaller than the picture, each is placed between the cells.
 */
export function findPeaks(maps: HeatMaps, index: number, geometry: Geometry, options: PeakOptions): Peak[] {
  const channel = channelOf(maps, index, geometry);
  const { values, stride, columns, rows, scale, width, height } = channel;
  const { radius, subPixel } = options;
  const threshold = Math.fround(options.threshold);
  const reach = Math.max(1, Math.floor(radius / scale));
  const peaks: Peak[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0, cell = row * stride; column < columns; column++, cell++) {
      if (!(values[cell] >= threshold) || !isHighest(channel, column, row, reach)) continue;
      const top = topOfCell(channel, column, row);
      const [x, y] = scale === 1 ? [column, row] : [Math.round(top.x), Math.round(top.y)];
      if (x < radius || y < radius || x >= width - radius || y >= height - radius) continue;
      peaks.push(subPixel ? { ...top, cell } : { x, y, value: top.value, cell });
    }
  }
  return peaks;
}
