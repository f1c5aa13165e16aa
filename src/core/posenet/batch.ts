import type { Sample } from './augment.ts';
import { placed, type Points } from './labeled.ts';
import { OUTPUT_SCALE, STEM_KERNEL, STEM_PAD, STEM_STRIDE } from './layers.ts';
import type { Stage } from './plan.ts';

/** Of one sample's animals, the embedding loss takes this many. */
export const MOST_INSTANCES = 5;
/** The spread of a target, in cells of the map. */
const SIGMA = 1.25;

/** What the embedding loss needs, laid out [sample][animal][keypoint]. */
interface Tags {
  /** Where each keypoint's embedding is in the head's output. */
  cells: Int32Array;
  /** What the ramp adds there. */
  ramp: Float32Array;
  /** Each keypoint's share of its animal: 0 where it is missing. */
  shares: Float32Array;
  /** [sample][animal][animal]: 1 for two animals that are both in view. */
  pairs: Float32Array;
}

/** `targets` and `weights` are laid out like the head's output. */
export interface Batch {
  patches: Float32Array;
  targets: Float32Array;
  weights: Float32Array;
  tags?: Tags;
}

type Shape = Pick<Stage, 'window' | 'layers'>;

/** What the stem's kernel covers at each cell of its grid. */
export function patchesOf(pictures: Float32Array[], { window, layers }: Shape): Float32Array {
  const [side, colors] = [window / STEM_STRIDE, layers[0].inputs];
  const patches = new Float32Array(pictures.length * side * side * STEM_KERNEL ** 2 * colors);
  let to = 0;
  for (let y = 0; y < side; y++) {
    for (const pixels of pictures) {
      for (let x = 0; x < side; x++) {
        const [left, top] = [(x * STEM_STRIDE - STEM_PAD) * colors, y * STEM_STRIDE - STEM_PAD];
        for (let row = top; row < top + STEM_KERNEL; row++) {
          for (let i = left; i < left + STEM_KERNEL * colors; i++, to++) {
            if (row >= 0 && row < window && i >= 0 && i < window * colors)
              patches[to] = pixels[row * window * colors + i];
          }
        }
      }
    }
  }
  return patches;
}

/** Returns where a cell of a sample's map is in the head's output. */
export function outputIndexer({ window, layers }: Shape, samples: number) {
  const [side, maps] = [window / STEM_STRIDE, layers[layers.length - 1].outputs];
  return (sample: number, map: number, x: number, y: number) =>
    ((((y >> 1) * samples + sample) * side + (x >> 1)) * 4 + (y & 1) * 2 + (x & 1)) * maps + map;
}

function inCells(points: Points): Points {
  return points.map((pixel) => (pixel + 0.5) / OUTPUT_SCALE - 0.5);
}

function tagsOf(samples: Sample[], stage: Stage): Tags {
  const { heatMaps } = stage;
  const indexOf = outputIndexer(stage, samples.length);
  const size = samples.length * MOST_INSTANCES * heatMaps;
  const tags = {
    cells: new Int32Array(size),
    ramp: new Float32Array(size),
    shares: new Float32Array(size),
    pairs: new Float32Array(samples.length * MOST_INSTANCES ** 2),
  };
  const inside = (cell: number) => cell >= 0 && cell < stage.window / OUTPUT_SCALE;
  samples.forEach(({ instances }, sample) => {
    const inView = instances
      .map((points) => inCells(points).map(Math.round))
      .map((cells) => ({ cells, seen: placed(cells).filter((k) => inside(cells[2 * k]) && inside(cells[2 * k + 1])) }))
      .filter(({ seen }) => seen.length > 0)
      .slice(0, MOST_INSTANCES);
    inView.forEach(({ cells, seen }, animal) => {
      const row = sample * MOST_INSTANCES + animal;
      for (const k of seen) {
        tags.cells[row * heatMaps + k] = indexOf(sample, heatMaps + k, cells[2 * k], cells[2 * k + 1]);
        tags.ramp[row * heatMaps + k] = stage.ramp * cells[2 * k];
        tags.shares[row * heatMaps + k] = 1 / seen.length;
      }
      tags.pairs.fill(1, row * MOST_INSTANCES, row * MOST_INSTANCES + animal);
    });
  });
  return tags;
}

export function batchOf(samples: Sample[], stage: Stage): Batch {
  const side = stage.window / OUTPUT_SCALE;
  const maps = stage.layers[stage.layers.length - 1].outputs;
  const indexOf = outputIndexer(stage, samples.length);
  const targets = new Float32Array(samples.length * side * side * maps);
  const reach = 3.5 * SIGMA;
  samples.forEach(({ instances }, sample) => {
    for (const cells of instances.map(inCells)) {
      for (const k of placed(cells)) {
        const [atX, atY] = [cells[2 * k], cells[2 * k + 1]];
        for (let y = Math.max(0, Math.ceil(atY - reach)); y < Math.min(side, atY + reach); y++) {
          for (let x = Math.max(0, Math.ceil(atX - reach)); x < Math.min(side, atX + reach); x++) {
            const at = indexOf(sample, k, x, y);
            targets[at] = Math.max(targets[at], Math.exp(-((x - atX) ** 2 + (y - atY) ** 2) / (2 * SIGMA ** 2)));
          }
        }
      }
    }
  });
  const unit = 1 / (samples.length * stage.heatMaps);
  const weights = new Float32Array(targets.length);
  for (let i = 0; i < weights.length; i++)
    if (i % maps < stage.heatMaps) weights[i] = unit * (1 + stage.emphasis * targets[i]);
  const pictures = samples.map(({ pixels }) => pixels);
  const tags = maps > stage.heatMaps ? tagsOf(samples, stage) : undefined;
  return { patches: patchesOf(pictures, stage), targets, weights, tags };
}
