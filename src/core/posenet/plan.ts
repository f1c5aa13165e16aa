import { quantile } from '../stats/quantile.ts';
import { circleAround, type LabeledFrames, type Points } from './labeled.ts';
import { type Layer, layersOf, OUTPUT_SCALE } from './layers.ts';
import { mirrorOf } from './mirror.ts';

/** One network, and how its samples are drawn. */
export interface Stage {
  layers: Layer[];
  heatMaps: number;
  /** Pixels of the frame per pixel of the network's input. */
  shrink: number;
  /** A sample's side, in the input's pixels. */
  window: number;
  steps: number;
  /** The share of samples that are taken anywhere in the frame, rather than around a label. */
  anywhere: number;
  /** How far from the label a sample's middle may be, in windows. */
  wander: number;
  /** The share of samples that are moved inside the frame, as a crop is, which puts an animal at a wall off center. */
  inside: number;
  /** How much more a peak counts than the background, which lifts found points well clear of any threshold. */
  emphasis: number;
  /** In degrees, either way. */
  rotation: number;
  /** The keypoint that each becomes in a mirror; null for no mirroring. */
  mirror: number[] | null;
  /** Half the largest occluder's length, in the input's pixels. */
  occluder: number;
  /** Whether a covered point is still to be found, from what is around it. */
  infersHidden: boolean;
  /** Embeddings rise by this from one cell to the next along x, which sets apart animals that look the same. */
  ramp: number;
}

export interface Plan {
  main: Stage;
  /** The coarse pass, which learns the middle of one animal. */
  finder?: Stage;
  /** Across the larger of the labeled animals, in pixels of the frame. */
  animalSize: number;
}

export interface PlanOptions {
  steps?: number;
  rotation: number;
  flip: boolean;
  /** Overrides the size that the labels give. */
  animalSize?: number;
}

export interface Footage {
  colors: 1 | 3;
  /** The frames' longer side. */
  side: number;
}

/** The crop leaves room for the finder's error and for an animal that stretches. */
const CROP_PER_ANIMAL = 1.4;
const LARGEST_WINDOW = 120;
const BODY_WIDTHS = [24, 48, 64];

function animalSizeOf(instances: Points[], { side }: Footage): number {
  const size = quantile(Float64Array.from(instances, (points) => circleAround(points).diameter).sort(), 0.95);
  // One keypoint, or a few close together, say nothing of the body that they are on.
  return Math.max(size, side / 16);
}

/** Sizes everything by the labeled animals and the frames, so that the work is about the same for any camera. */
export function planFor({ task, keypoints, frames }: LabeledFrames, footage: Footage, options: PlanOptions): Plan {
  const { colors, side } = footage;
  const instances = frames.flatMap((frame) => frame.instances);
  const animalSize = options.animalSize ?? animalSizeOf(instances, footage);
  const heatMaps = keypoints.length;
  const mirror = options.flip ? mirrorOf(keypoints, instances) : null;
  const common = {
    heatMaps,
    mirror,
    rotation: options.rotation,
    inside: 0.2,
    emphasis: 3,
    infersHidden: true,
    ramp: 0,
  };

  if (task === 'corners' || task === 'boli') {
    const marks = { ...common, infersHidden: false, steps: options.steps ?? 1500, wander: 0.5 };
    const main =
      task === 'corners'
        ? { layers: layersOf(colors, [16, 32], 3, 1), shrink: Math.ceil(side / 320), window: 80, occluder: 8 }
        : { layers: layersOf(colors, [24], 4, 1), shrink: Math.ceil(side / 1280), window: 64, occluder: 20 };
    return { main: { ...marks, ...main, anywhere: 0.5 }, animalSize };
  }

  const crop = CROP_PER_ANIMAL * animalSize;
  const shrink = Math.ceil(crop / LARGEST_WINDOW);
  const window = Math.max(48, 16 * Math.round(crop / shrink / 16));
  const steps = options.steps ?? 2000;
  const body = { ...common, shrink, window, steps, occluder: (0.15 * animalSize) / shrink };
  if (task === 'multi') {
    const layers = layersOf(colors, [32, 48, 64], 3, 2 * heatMaps);
    const ramp = (2 * OUTPUT_SCALE * shrink) / animalSize;
    return { main: { ...body, layers, anywhere: 0.2, wander: 0.4, ramp }, animalSize };
  }

  // A small animal in a large frame is looked for more coarsely, or the finder would be the slow part.
  const coarse = Math.max(1, Math.round(Math.max(animalSize / 18, Math.min(animalSize / 8, side / 160))));
  const finder: Stage = {
    ...common,
    layers: layersOf(colors, [24], 4, 1),
    heatMaps: 1,
    mirror: options.flip ? [0] : null,
    shrink: coarse,
    window: 64,
    steps: Math.ceil(Math.min(body.steps, 300 + body.steps / 4)),
    anywhere: 0.6,
    wander: 0.5,
    emphasis: 0,
    occluder: (0.2 * animalSize) / coarse,
  };
  const layers = layersOf(colors, BODY_WIDTHS, 3, heatMaps);
  return { main: { ...body, layers, anywhere: 0.2, wander: 0.15, inside: 0.4 }, finder, animalSize };
}
