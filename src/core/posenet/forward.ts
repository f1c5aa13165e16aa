import type { Array as Tensor } from '@jax-js/jax';
import { type Layer, matrixOf } from './layers.ts';
import { type Jax, tensorOf } from '../tensors.ts';

/**
 * Activations are matrices with a row for each cell, in the order (y, sample, x), so that every convolution is a
 * product of matrices, which jax-js runs many times faster than its own convolution.
 */
export interface Grid {
  side: number;
  samples: number;
}

/** For each layer its matrix and its bias; a block's matrix is in three parts, one for each column of its kernel. */
export function layerTensors(jax: Jax, layers: Layer[], parameters: Float32Array[]): Tensor[][] {
  return layers.map((layer, i) => {
    const { rows, columns } = matrixOf(layer);
    const matrix = parameters[2 * i];
    const third = matrix.length / 3;
    const parts =
      layer.kind === 'block'
        ? [0, 1, 2].map((x) => tensorOf(jax, matrix.subarray(x * third, (x + 1) * third), [layer.inputs, 3 * columns]))
        : [tensorOf(jax, matrix, [rows, columns])];
    return [...parts, tensorOf(jax, parameters[2 * i + 1])];
  });
}

/** Shifts sideways before multiplying and vertically after, which moves far less data than gathering nine taps. */
function convolve({ numpy: np }: Jax, x: Tensor, parts: Tensor[], { side, samples }: Grid): Tensor {
  const [cells, width] = x.shape;
  const line = samples * side;
  const wide = np.pad(x.reshape([line, side * width]), [
    [0, 0],
    [width, width],
  ]);
  const products = parts
    .map((part, i) => np.matmul(wide.ref.slice([], [i * width, (i + side) * width]).reshape([cells, width]), part))
    .reduce((sum, product) => sum.add(product));
  const tall = np.pad(products, [
    [line, line],
    [0, 0],
  ]);
  const result = [0, 1, 2]
    .map((i) => tall.ref.slice([i * line, i * line + cells], [i * width, (i + 1) * width]))
    .reduce((sum, shifted) => sum.add(shifted));
  wide.dispose();
  tall.dispose();
  return result;
}

/** From the stem's patches to the head's output, whose columns run over (y, x, map) within a cell of the grid. */
export function forward(jax: Jax, layers: Layer[], tensors: Tensor[][], patches: Tensor, grid: Grid): Tensor {
  const { numpy: np, nn } = jax;
  const { samples } = grid;
  const kept: Tensor[] = [];
  let { side } = grid;
  return layers.reduce((x, { kind, inputs, outputs }, i) => {
    const [parts, [bias]] = [tensors[i].slice(0, -1), tensors[i].slice(-1)];
    const linear = (rows: Tensor) => np.matmul(rows, parts[0]).add(bias);
    switch (kind) {
      case 'stem':
        return nn.relu(linear(x));
      case 'block':
        return nn.relu(convolve(jax, x.ref, parts, { side, samples }).add(bias).add(x));
      case 'down': {
        kept.push(x.ref);
        side /= 2;
        const squares = x.reshape([side, 2, samples * side, 2 * inputs]).transpose([0, 2, 1, 3]);
        return nn.relu(linear(squares.reshape([-1, 4 * inputs])));
      }
      case 'up': {
        const squares = linear(x).reshape([side, samples * side, 2, 2 * outputs]);
        side *= 2;
        return nn.relu(squares.transpose([0, 2, 1, 3]).reshape([-1, outputs]).add(kept.splice(-1)[0]));
      }
      case 'head':
        return linear(x);
    }
  }, patches);
}
