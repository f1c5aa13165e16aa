import type { Array as Tensor } from '@jax-js/jax';

export type Jax = typeof import('@jax-js/jax');

let loadedWithWorker: boolean | undefined;

/**
 * jax-js shares its memory if there is a global Worker when it loads, and looks again whenever it compiles. In Node,
 * onnxruntime defines one once it has run, and kernels would then no longer fit the memory. So that one is hidden.
 */
function withoutWorker<T>(work: () => T): T {
  const descriptor = Object.getOwnPropertyDescriptor(globalThis, 'Worker');
  if (!descriptor || loadedWithWorker) return work();
  Reflect.deleteProperty(globalThis, 'Worker');
  try {
    return work();
  } finally {
    Object.defineProperty(globalThis, 'Worker', descriptor);
  }
}

export async function loadJax(): Promise<Jax> {
  const jax = await import('@jax-js/jax');
  loadedWithWorker ??= 'Worker' in globalThis;
  await jax.init('wasm');
  jax.defaultDevice('wasm');
  return jax;
}

export function tensorOf({ numpy }: Jax, values: Float32Array | Int32Array, shape = [values.length]): Tensor {
  return numpy.array(values as Float32Array<ArrayBuffer>, { shape });
}

/** Computes a tensor, compiling what that takes. */
export function valuesOf(tensor: Tensor): Float32Array {
  return withoutWorker(() => tensor.dataSync() as Float32Array);
}
