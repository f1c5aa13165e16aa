import type { Array as Tensor } from '@jax-js/jax';
import { loadJax, valuesOf } from '../../tensors.ts';
import type { TabmSettings } from './settings.ts';

interface Batch {
  /** [columns, rows, bins + 1] */
  shares: Float32Array;
  labels: Float32Array;
  weights: Float32Array;
  /** Each block's dropout factors, [rows, members, width]. */
  kept: Float32Array[];
}

/**
 * jax-js fuses multiplications with additions where the engine can, which rounds differently in Node and in a browser.
 * It has no setting for that, and asks once whether a tiny module is valid; so the answer is no while it compiles.
 */
function withoutFusedArithmetic<T>(work: () => T): T {
  const { validate } = WebAssembly;
  WebAssembly.validate = () => false;
  try {
    return work();
  } finally {
    WebAssembly.validate = validate;
  }
}

/** The gradient of the members' mean log loss, for parameters in the order of `parametersOf`. */
export async function openGradients(
  { members, width, bins, embedding, blocks }: TabmSettings,
  columns: number,
  rows: number,
) {
  const { grad, jit, nn, numpy: np } = await loadJax();

  function loss([table, head, headBias, ...layers]: Tensor[], [shares, labels, weights, ...kept]: Tensor[]): Tensor {
    const embedded = np.matmul(
      shares.reshape([columns, rows, bins + 1]),
      table.reshape([columns, bins + 1, embedding]),
    );
    let x = embedded.transpose([1, 0, 2]).reshape([rows, columns * embedding]);
    for (let block = 0; block < blocks; block++) {
      const [flatScale, flatWeight, outputScale, bias] = layers.slice(4 * block);
      const [inputScale, weight] = [flatScale.reshape([members, -1]), flatWeight.reshape([-1, width])];
      // All members start from the same inputs, so at first it is cheaper to scale the weights than many rows.
      const product =
        block === 0 && rows >= width
          ? np.matmul(
              x,
              np
                .expandDims(inputScale.transpose(), 2)
                .mul(np.expandDims(weight, 1))
                .reshape([-1, members * width]),
            )
          : np.matmul(
              x
                .reshape([rows, block === 0 ? 1 : members, -1])
                .mul(inputScale)
                .reshape([rows * members, -1]),
              weight,
            );
      x = nn.relu(product.reshape([rows, -1]).mul(outputScale).add(bias)).mul(kept[block].reshape([rows, -1]));
    }
    const margins = x.mul(head).reshape([rows, members, width]).sum(2).add(headBias).transpose();
    // The log loss, in a form that cannot overflow.
    const tail = np.log1p(np.exp(np.abs(margins.ref).neg()));
    return nn.relu(margins.ref).sub(margins.mul(labels)).add(tail).mul(weights).sum();
  }

  const gradient = jit((parameters: Tensor[], batch: Tensor[]) => grad(loss)(parameters, batch));
  const tensors = (arrays: Float32Array[]) => arrays.map((values) => np.array(values as Float32Array<ArrayBuffer>));
  return {
    of: (parameters: Float32Array[], { shares, labels, weights, kept }: Batch) =>
      withoutFusedArithmetic(() =>
        gradient(tensors(parameters), tensors([shares, labels, weights, ...kept])).map(valuesOf),
      ),
    dispose: () => gradient.dispose(),
  };
}
