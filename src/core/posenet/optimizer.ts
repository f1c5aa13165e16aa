import type { Array as Tensor } from '@jax-js/jax';
import { matrixOf, type Network } from './layers.ts';
import { loadJax, tensorOf, valuesOf } from '../tensors.ts';

const MATRIX_RATE = 0.02;
const ADAM_RATE = 0.006;
const WEIGHT_DECAY = 0.02;
const MOMENTUM = 0.9;
const SQUARE_MEMORY = 0.99;
/** Of the polynomial that, applied again and again, brings every singular value near 1. */
const [LINEAR, CUBIC, QUINTIC] = [3.4445, -4.775, 2.0315];
const ROUNDS = 4;

/**
 * Muon (Jordan et al. 2024) for the hidden layers' matrices, and Adam for the rest. Muon steps along the momentum
 * with its singular values evened out, which suits a small network that has only a few thousand steps to learn in.
 */
export async function openOptimizer({ layers, parameters }: Network) {
  const jax = await loadJax();
  const { jit, numpy: np } = jax;

  // The rounds work on the small Gram matrix, so that the tall one is multiplied only twice.
  const evenOut = jit((tall: Tensor, identity: Tensor) => {
    let gram = np.matmul(tall.ref.transpose(), tall.ref);
    let whole: Tensor | undefined;
    for (let round = 0; round < ROUNDS; round++) {
      const factor = np.matmul(gram.ref, gram.ref).mul(QUINTIC).add(gram.ref.mul(CUBIC)).add(identity.ref.mul(LINEAR));
      gram = np.matmul(factor.ref, np.matmul(gram, factor.ref));
      whole = whole ? np.matmul(whole, factor) : factor;
    }
    gram.dispose();
    identity.dispose();
    return whole ? np.matmul(tall, whole) : tall;
  });

  const means = parameters.map(({ length }) => new Float32Array(length));
  const squares = parameters.map(({ length }) => new Float32Array(length));
  let steps = 0;

  function muon(index: number, slope: Float32Array, rate: number): void {
    const [values, mean] = [parameters[index], means[index]];
    const { rows, columns } = matrixOf(layers[index / 2]);
    const ahead = new Float32Array(values.length);
    let square = 1e-20;
    for (let i = 0; i < values.length; i++) {
      mean[i] = MOMENTUM * mean[i] + slope[i];
      ahead[i] = MOMENTUM * mean[i] + slope[i];
      square += ahead[i] * ahead[i];
    }
    const norm = Math.sqrt(square);
    for (let i = 0; i < values.length; i++) ahead[i] /= norm;
    const matrix = tensorOf(jax, ahead, [rows, columns]);
    const side = Math.min(rows, columns);
    const identity = new Float32Array(side * side);
    for (let i = 0; i < side; i++) identity[i * side + i] = 1;
    const even = (tall: Tensor) => evenOut(tall, tensorOf(jax, identity, [side, side]));
    const direction = valuesOf(rows >= columns ? even(matrix) : even(matrix.transpose()).transpose());
    for (let i = 0; i < values.length; i++) values[i] -= rate * (direction[i] + WEIGHT_DECAY * values[i]);
  }

  function adam(index: number, slope: Float32Array, rate: number): void {
    const [values, mean, square] = [parameters[index], means[index], squares[index]];
    const size = (rate * Math.sqrt(1 - SQUARE_MEMORY ** steps)) / (1 - MOMENTUM ** steps);
    for (let i = 0; i < values.length; i++) {
      mean[i] = MOMENTUM * mean[i] + (1 - MOMENTUM) * slope[i];
      square[i] = SQUARE_MEMORY * square[i] + (1 - SQUARE_MEMORY) * slope[i] * slope[i];
      values[i] -= (size * mean[i]) / (Math.sqrt(square[i]) + 1e-8);
    }
  }

  return {
    /** Changes the parameters in place. `pace` is the share of the full learning rate. */
    step(slopes: Float32Array[], pace: number): void {
      steps++;
      slopes.forEach((slope, index) => {
        if (index % 2 === 0 && layers[index / 2].kind !== 'head') muon(index, slope, MATRIX_RATE * pace);
        else adam(index, slope, ADAM_RATE * pace);
      });
    },
    dispose: () => evenOut.dispose(),
  };
}
