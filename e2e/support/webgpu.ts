declare const GPUComputePassEncoder: { prototype: { dispatchWorkgroups(...args: unknown[]): void } };

/** To evaluate in a worker. From then on, its `dispatches` counts the work that it sends to the GPU. */
export function countDispatches(): void {
  const pass = GPUComputePassEncoder.prototype;
  const dispatch = pass.dispatchWorkgroups;
  const counter = Object.assign(globalThis, { dispatches: 0 });
  pass.dispatchWorkgroups = function (...args) {
    counter.dispatches++;
    dispatch.apply(this, args);
  };
}
