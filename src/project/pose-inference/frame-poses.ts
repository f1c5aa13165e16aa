import { type FoundPose, shiftPose } from '../../core/heatmaps/found-pose.ts';
import { decodeMulti } from '../../core/heatmaps/grouping.ts';
import { type MultiOptions, multiOptions } from '../../core/heatmaps/multi-options.ts';
import type { NetworkCard } from '../../core/heatmaps/network.ts';
import { decodeSingle } from '../../core/heatmaps/single.ts';
import type { Sight } from '../../formats/onnx/heatmap-network.ts';
import { isJabsSkeleton } from '../../formats/pose-inference/found-poses.ts';

/** The user's choices, then the network's own, then the defaults. */
export function optionsFor(card: NetworkCard, chosen: Partial<MultiOptions> = {}): MultiOptions {
  const given = Object.entries(chosen).filter(([, value]) => value !== undefined);
  return multiOptions(card.keypoints.length, { ...card.options, ...Object.fromEntries(given) });
}

/** The animals that a network saw, in pixels of the frame: whole ones for JABS's skeleton, as its files hold them. */
export function posesIn(
  { maps, window, scale }: Sight,
  card: NetworkCard,
  chosen?: Partial<MultiOptions>,
): FoundPose[] {
  const geometry = { scale, width: window.width, height: window.height };
  const precision = { subPixel: !isJabsSkeleton(card.keypoints) };
  const poses =
    card.task === 'multi'
      ? decodeMulti(maps, geometry, optionsFor(card, chosen), precision)
      : [decodeSingle(maps, geometry, precision)];
  return poses.map((pose) => shiftPose(pose, window.left, window.top));
}
