import { describe, expect, it } from 'vitest';
import { loadRuntime } from '../../formats/onnx/runtime.ts';
import { writePosenet } from '../../formats/onnx/posenet-graph.ts';
import { seededRandom } from '../random.ts';
import { drawSample } from './augment.ts';
import { outputIndexer, patchesOf } from './batch.ts';
import { fitStage } from './fit.ts';
import { forward, layerTensors } from './forward.ts';
import { holdOut } from './labeled.ts';
import { initialNetwork, layersOf } from './layers.ts';
import { mirrorOf } from './mirror.ts';
import { planFor } from './plan.ts';
import { rasterOf } from './raster.ts';
import { localShard } from './shard.ts';
import { loadJax, tensorOf, valuesOf } from '../tensors.ts';

const KEYPOINTS = ['nose', 'left_ear', 'right_ear'];
const SPOTS = Float32Array.of(61, 40, 48.5, 54.25, 75, 52);
const STAGE = {
  layers: layersOf(3, [8], 1, 3),
  heatMaps: 3,
  shrink: 2,
  window: 48,
  steps: 1,
  anywhere: 0,
  wander: 0.1,
  inside: 0.3,
  emphasis: 3,
  rotation: 180,
  mirror: [0, 2, 1],
  occluder: 0,
  infersHidden: true,
  ramp: 0,
};

/** A red spot on the nose, a green one on the left ear and a blue one on the right. */
function spotted(shrink) {
  const [width, height] = [128, 100];
  const pixels = new Uint8Array(4 * width * height).map((_, i) => {
    const [x, y, k] = [(i >> 2) % width, Math.floor((i >> 2) / width), i % 4];
    return 100 + 60 * Math.exp(-((x - SPOTS[2 * k]) ** 2 + (y - SPOTS[2 * k + 1]) ** 2) / 32) || 0;
  });
  return { raster: rasterOf({ width, height, pixels }, 3, shrink), instances: [SPOTS] };
}

function middleOfColor(pixels, color, window) {
  let [sum, x, y] = [0, 0, 0];
  for (let i = 0; i < window * window; i++) {
    const weight = pixels[3 * i + color] - Math.min(...pixels.subarray(3 * i, 3 * i + 3));
    [sum, x, y] = [sum + weight, x + weight * (i % window), y + weight * Math.floor(i / window)];
  }
  return [x / sum, y / sum];
}

describe('augmentation', () => {
  it.each([1, 2, 3, 4])('keeps points on their pixels, and swaps the ears in a mirror (shrink %i)', (shrink) => {
    const [example, random] = [spotted(shrink), seededRandom(shrink)];
    const stage = { ...STAGE, shrink, window: 96 / shrink };
    let mirrored = 0;
    for (let i = 0; i < 12; i++) {
      const { pixels, instances } = drawSample(example, stage, random);
      const [p] = instances;
      const spots = [0, 1, 2].map((color) => middleOfColor(pixels, color, stage.window));
      const away = (color, k) => Math.hypot(spots[color][0] - p[2 * k], spots[color][1] - p[2 * k + 1]);
      const swapped = away(1, 2) < away(1, 1);
      mirrored += Number(swapped);
      (swapped ? [0, 2, 1] : [0, 1, 2]).forEach((k, color) => expect(away(color, k)).toBeLessThan(0.25));
      // The left ear is on the animal's left, mirrored or not.
      expect((p[2] - p[0]) * (p[5] - p[1]) - (p[3] - p[1]) * (p[4] - p[0])).toBeLessThan(0);
    }
    expect(mirrored).toBeGreaterThan(0);
    expect(mirrored).toBeLessThan(12);
  });

  it('drops a bolus that is covered, and keeps a covered keypoint', () => {
    const example = spotted(2);
    const kept = (infersHidden) => {
      const random = seededRandom(1);
      const draw = () => drawSample(example, { ...STAGE, occluder: 30, infersHidden }, random).instances;
      return Array.from({ length: 20 }, draw).flat().length;
    };
    expect(kept(true)).toBe(20);
    expect(kept(false)).toBeLessThan(20);
  });

  it('does not mirror keypoints that have a side but do not name it', () => {
    const mouse = [Float32Array.of(0, 0, -8, 10, 8, 10, 0, 100)];
    expect(mirrorOf(['snout', 'leftear', 'rightear', 'tail'], mouse)).toEqual([0, 2, 1, 3]);
    expect(mirrorOf(['snout', 'ear1', 'ear2', 'tail'], mouse)).toBeNull();
  });
});

describe('planning', () => {
  it.each([40, 130, 600])('fits an animal of %i px into a crop that is cheap to run', (length) => {
    const frames = [{ instances: [Float32Array.of(0, 0, length, 0, length, 1)] }];
    const { main } = planFor(
      { task: 'single', keypoints: KEYPOINTS, frames },
      { colors: 1, side: 640 },
      { flip: true },
    );
    expect(main.window * main.shrink).toBeGreaterThan(1.2 * length);
    expect(main.window).toBeLessThanOrEqual(128);
  });

  it("holds out unbroken runs, or the labels' own validation frames", () => {
    const frames = Array.from({ length: 30 }, (_, name) => ({ name }));
    expect(holdOut(frames, 0.2).heldOut.map(({ name }) => name)).toEqual([8, 9, 10, 19, 20, 21]);
    expect(holdOut(frames, 0.2).training).toHaveLength(24);
    const marked = [{ part: 'training' }, { part: 'validation' }];
    expect([holdOut(marked, 0.1).heldOut, holdOut(marked, 0).heldOut]).toEqual([[marked[1]], []]);
  });
});

describe('the network', () => {
  it.each([
    ['color, with embeddings', 3, 4, 0.125],
    ['gray', 1, 2, 0],
  ])('gives the same maps as ONNX as in training: %s', async (_, colors, maps, ramp) => {
    const [jax, ort, random] = [await loadJax(), await loadRuntime(), seededRandom(3)];
    const shape = { window: 16, layers: layersOf(colors, [4, 8], 1, maps) };
    const network = initialNetwork(shape.layers, 2, random);
    for (const values of network.parameters) values.forEach((_, i) => (values[i] = 0.4 * (random() - 0.5)));
    const pictures = [0, 1].map(() => new Float32Array(256 * colors).map(() => 4 * random() - 2));
    const patches = tensorOf(jax, patchesOf(pictures, shape), [32, 64 * colors]);
    const run = jax.jit((tensors, input) => forward(jax, shape.layers, tensors, input, { side: 4, samples: 2 }));
    const trained = valuesOf(run(layerTensors(jax, shape.layers, network.parameters), patches));

    ort.env.wasm.numThreads = 1;
    const session = await ort.InferenceSession.create(writePosenet(network, ramp));
    const planes = new Float32Array(2 * 768).map(
      (_, i) => pictures[Math.floor(i / 768)][(i % 256) * colors + ((i >> 8) % colors)],
    );
    const output = (await session.run({ frames: new ort.Tensor(planes, [2, 3, 16, 16]) })).maps;
    expect(output.dims).toEqual([2, maps, 8, 8]);
    const indexOf = outputIndexer(shape, 2);
    const differences = output.data.map((value, i) => {
      const [map, x] = [(i >> 6) % maps, i % 8];
      const raw = trained[indexOf(Math.floor(i / 64 / maps), map, x, (i >> 3) % 8)];
      return Math.abs(value - (map < 2 ? 1 / (1 + Math.exp(-raw)) : raw + ramp * x));
    });
    expect(Math.max(...differences)).toBeLessThan(1e-4);
  });

  const fit = async (options, steps = 30) => {
    const losses = [];
    const onStep = (_, loss) => losses.push(loss);
    const stage = { ...STAGE, layers: layersOf(3, [8], 1, 6), ramp: 0.05, window: 24, steps };
    const settings = { seed: 1, shards: [localShard()], seconds: Infinity, onStep, ...options };
    return { ...(await fitStage(stage, [spotted(2)], settings)), losses };
  };

  it('lowers its loss, embeddings included', async () => {
    const { losses } = await fit({});
    // Much of the loss is the targets' own entropy, which no network removes.
    expect(Math.max(...losses.slice(-3))).toBeLessThan(0.9 * Math.min(...losses.slice(0, 3)));
  });

  it('depends on the seed, and not on the number of threads', async () => {
    const parametersWith = async (options) => (await fit(options, 3)).network.parameters;
    const alone = await parametersWith({});
    expect(await parametersWith({ shards: [localShard(), localShard()] })).toEqual(alone);
    expect(await parametersWith({ seed: 2 })).not.toEqual(alone);
  });

  it('makes fewer steps when time runs out, and stops when cancelled', async () => {
    expect((await fit({ seconds: 1e-6 })).steps).toBe(1);
    await expect(fit({ signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' });
  });
});
