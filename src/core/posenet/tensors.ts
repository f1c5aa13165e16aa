import type { Array as Tensor } from '@jax-js/jax';

export type Jax = typeof import('@jax-js/jax');

export async function loadJax(): Promise<Jax> {
  const jax = await import('@jax-js/jax');
  await jax.init('wasm');
  jax.defaultDevice('wasm');
  return jax;
}

export function tensorOf({ numpy }: Jax, values: Float32Array | Int32Array, shape = [values.length]): Tensor {
  return numpy.array(values as Float32Array<ArrayBuffer>, { shape });
}

export function valuesOf(tensor: Tensor): Float32Array {
  return tensor.dataSync() as Float32Array;
}
