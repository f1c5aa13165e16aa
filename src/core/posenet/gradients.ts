import type { Array as Tensor } from '@jax-js/jax';
import { type Batch, MOST_INSTANCES } from './batch.ts';
import { forward, layerTensors } from './forward.ts';
import { STEM_STRIDE } from './layers.ts';
import type { Stage } from './plan.ts';
import { loadJax, tensorOf, valuesOf } from '../tensors.ts';

export interface Gradient {
  loss: number;
  /** In the order of the network's parameters. */
  slopes: Float32Array[];
}

/** The two halves of the embedding loss, per sample, against the heat maps' loss per keypoint. */
const PULL = 12;
const PUSH = 3;

function concatenated(parts: Float32Array[]): Float32Array {
  const whole = new Float32Array(parts.length * parts[0].length);
  parts.forEach((part, i) => whole.set(part, i * part.length));
  return whole;
}

export async function openGradients(stage: Stage, samples: number) {
  const jax = await loadJax();
  const { jit, nn, numpy: np, valueAndGrad } = jax;
  const grid = { side: stage.window / STEM_STRIDE, samples };

  /** Cross-entropy of logits, in a form that cannot overflow. */
  function heatLoss(logits: Tensor, targets: Tensor, weights: Tensor): Tensor {
    const tail = np.log1p(np.exp(np.abs(logits.ref).neg()));
    return nn.relu(logits.ref).sub(logits.mul(targets)).add(tail).mul(weights).sum();
  }

  /** Draws an animal's embeddings to their mean, and drives the means of different animals apart. */
  function embeddingLoss(output: Tensor, [cells, ramp, shares, pairs]: Tensor[]): Tensor {
    const tags = np.take(output.reshape([-1]), cells).add(ramp);
    const means = tags.ref.mul(shares.ref).sum(2, { keepdims: true });
    const pull = np.square(tags.sub(means.ref)).mul(shares).sum();
    const gaps = means.ref.sub(means.transpose([0, 2, 1])).reshape([-1]);
    const push = np.exp(np.square(gaps).mul(-0.5)).mul(pairs).sum();
    return pull.mul(PULL / samples).add(push.mul(PUSH / samples));
  }

  function loss(tensors: Tensor[][], [patches, targets, weights, ...tags]: Tensor[]): Tensor {
    const output = forward(jax, stage.layers, tensors, patches, grid);
    if (tags.length === 0) return heatLoss(output.reshape([-1]), targets, weights);
    return embeddingLoss(output.ref, tags).add(heatLoss(output.reshape([-1]), targets, weights));
  }

  const step = jit((tensors: Tensor[][], batch: Tensor[]) => valueAndGrad(loss)(tensors, batch));
  return {
    of(parameters: Float32Array[], { patches, targets, weights, tags }: Batch): Gradient {
      // Shaped here, because jax-js cannot differentiate a gather whose result is reshaped.
      const byKeypoint = (values: Float32Array | Int32Array) =>
        tensorOf(jax, values, [samples, MOST_INSTANCES, stage.heatMaps]);
      const cells = samples * grid.side ** 2;
      const [value, slopes] = step(layerTensors(jax, stage.layers, parameters), [
        tensorOf(jax, patches, [cells, patches.length / cells]),
        tensorOf(jax, targets),
        tensorOf(jax, weights),
        ...(tags ? [...[tags.cells, tags.ramp, tags.shares].map(byKeypoint), tensorOf(jax, tags.pairs)] : []),
      ]);
      return {
        loss: valuesOf(value)[0],
        slopes: slopes.flatMap((parts) => [
          concatenated(parts.slice(0, -1).map(valuesOf)),
          valuesOf(parts.slice(-1)[0]),
        ]),
      };
    },
    dispose: () => step.dispose(),
  };
}
