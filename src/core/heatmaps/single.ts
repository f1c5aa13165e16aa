import { channelOf, extremes, type Geometry, topOfCell } from './channel.ts';
import { emptyPose, type FoundPose, POINT_SIZE } from './found-pose.ts';
import { enlargedMaximum } from './maximum.ts';
import type { HeatMaps } from './network.ts';

/**
 * One animal: each keypoint is at the highest pixel of its enlarged map, however low that is. With `subPixel` it is at
 * the top of a Gaussian through the highest cell and its neighbors instead.
 */
export function decodeSingle(maps: HeatMaps, geometry: Geometry, { subPixel = false } = {}): FoundPose {
  const pose = emptyPose(maps.channels);
  for (let keypoint = 0; keypoint < maps.channels; keypoint++) {
    const channel = channelOf(maps, keypoint, geometry);
    const cell = subPixel ? extremes(channel) : undefined;
    const { x, y, value } = cell ? topOfCell(channel, cell.column, cell.row) : enlargedMaximum(channel);
    if (Number.isFinite(x + y + value)) pose.set([x, y, value], keypoint * POINT_SIZE);
  }
  return pose;
}
