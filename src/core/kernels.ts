/** WebAssembly's memory grows by this many bytes at a time. */
export const PAGE = 65536;

export const roundUp = (count: number, multiple: number): number => Math.ceil(count / multiple) * multiple;

/** Makes instances of a `kernels.generated.ts`, each with its own memory of at least `bytes`. It is compiled once. */
export function kernelLoader<Kernels>(base64: string) {
  let compiled: WebAssembly.Module | undefined;
  return (bytes: number) => {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE) });
    return { memory, kernels: new WebAssembly.Instance(compiled, { env: { memory } }).exports as Kernels };
  };
}
