import { median } from '../stats/quantile.ts';
import { channelOf, extremes, type Geometry, topOfCell } from './channel.ts';
import type { HeatMaps } from './network.ts';
import { findPeaks } from './peaks.ts';

export type Point = [x: number, y: number];

/** Upper left, lower left, upper right, lower right. */
export type Corners = Point[];

export const CORNER_NAMES = ['upper left', 'lower left', 'upper right', 'lower right'];

export const DEFAULT_ARENA_CM = 52;
export const DEFAULT_BOLI_THRESHOLD = 0.75;
export const BOLUS_RADIUS = 5;

/** The frames in which corners are looked for: every hundredth up to 600, as far as the video goes. */
export const cornerFrames = (frameCount: number): number[] =>
  [0, 100, 200, 300, 400, 500, 600].filter((frame) => frame < frameCount);

/** The highest place in each quarter of the picture, and how far it rises above the lowest there. */
export function decodeCorners(maps: HeatMaps, geometry: Geometry): { corners: Corners; rises: number[] } {
  const channel = channelOf(maps, 0, geometry);
  const { columns, rows, scale, width, height } = channel;
  const [across, down] = [width, height].map((size) => Math.round(Math.floor(size / 2) / scale));
  const quarters: [number, number, number, number][] = [
    [0, 0, across, down],
    [0, down, across, rows],
    [across, 0, columns, down],
    [across, down, columns, rows],
  ];
  const cells = quarters.map((quarter) => extremes(channel, quarter));
  const corners = cells.map(({ column, row }): Point => {
    const { x, y } = topOfCell(channel, column, row);
    return scale === 1 ? [column, row] : [Math.round(x), Math.round(y)];
  });
  return { corners, rises: cells.map(({ highest, lowest }) => highest - lowest) };
}

/** Each corner's median over the frames, cut to whole pixels. */
export function medianCorners(frames: Corners[]): Corners {
  const middle = (corner: number, axis: number) => Math.trunc(median(frames.map((corners) => corners[corner][axis])));
  return [0, 1, 2, 3].map((corner) => [middle(corner, 0), middle(corner, 1)]);
}

/** The corners in order around the arena. */
export const cornersAround = ([upperLeft, lowerLeft, upperRight, lowerRight]: Corners): Point[] => [
  upperLeft,
  upperRight,
  lowerRight,
  lowerLeft,
];

export function sideLengths(corners: Corners): number[] {
  return cornersAround(corners).map(([x, y], index, around) => {
    const [nextX, nextY] = around[(index + 1) % 4];
    return Math.hypot(nextX - x, nextY - y);
  });
}

export const cmPerPixelOf = (corners: Corners, arenaSizeCm: number): number =>
  arenaSizeCm / median(sideLengths(corners));

export function decodeBoli(maps: HeatMaps, geometry: Geometry, threshold = DEFAULT_BOLI_THRESHOLD): Point[] {
  return findPeaks(maps, 0, geometry, { radius: BOLUS_RADIUS, threshold }).map(({ x, y }) => [x, y]);
}
