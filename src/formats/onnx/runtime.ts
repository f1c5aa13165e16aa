import type * as Ort from 'onnxruntime-web';

interface Gpu {
  requestAdapter(): Promise<{ info?: { isFallbackAdapter?: boolean }; isFallbackAdapter?: boolean } | null>;
}

/** A software adapter gives right answers, but far more slowly than our own code on the same processor. */
export async function gpuAdapter(): Promise<'real' | 'software' | 'none'> {
  const gpu = (globalThis.navigator as { gpu?: Gpu } | undefined)?.gpu;
  const adapter = await gpu?.requestAdapter().catch(() => null);
  if (!adapter) return 'none';
  return (adapter.info?.isFallbackAdapter ?? adapter.isFallbackAdapter) ? 'software' : 'real';
}

/** Loads onnxruntime on first use. Browsers get one build, which has both the WebGPU and the wasm provider. */
export function loadRuntime(): Promise<typeof Ort> {
  // Named by a variable, so that a browser's bundle does not get Node's build as well.
  const nodeBuild = 'onnxruntime-web';
  return globalThis.process?.versions?.node ? import(/* @vite-ignore */ nodeBuild) : import('onnxruntime-web/webgpu');
}

let lastTask: Promise<unknown> = Promise.resolve();

/** onnxruntime's calls must never overlap, even those of different sessions. */
export function inTurn<T>(task: () => Promise<T>): Promise<T> {
  const result = lastTask.then(task);
  lastTask = result.catch(() => {});
  return result;
}
