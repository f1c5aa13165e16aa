import { kernelLoader } from '../kernels.ts';
import type { Rows } from '../mapping/rows.ts';
import { KERNELS_BASE64 } from './kernels.generated.ts';

type Kernel = (vector: number, width: number, blocks: number, blockCount: number, out: number) => void;

/** Rows that the kernels take at once. */
export const BLOCK = 16;

const loadKernels = kernelLoader<Record<string, Kernel>>(KERNELS_BASE64);

export type Panel = ReturnType<typeof openPanel>;

/** A copy of `rows` in WebAssembly's memory. Fill `vector`, compare it with the rows, and read `results`, one per row. */
export function openPanel({ count, width, values }: Rows) {
  const slots = Math.ceil(count / BLOCK) * BLOCK;
  const resultsAt = 4 * slots * width;
  const vectorAt = resultsAt + 4 * slots;
  const { memory, kernels } = loadKernels(vectorAt + 4 * width);
  const { products, squaredDistances } = kernels;

  const blocks = new Float32Array(memory.buffer, 0, slots * width);
  for (let row = 0; row < count; row++) {
    const first = (row - (row % BLOCK)) * width + (row % BLOCK);
    for (let column = 0; column < width; column++) blocks[first + column * BLOCK] = values[row * width + column];
  }

  return {
    vector: new Float32Array(memory.buffer, vectorAt, width),
    results: new Float32Array(memory.buffer, resultsAt, count),
    multiply: () => products(vectorAt, width, 0, slots / BLOCK, resultsAt),
    /** Squared distances to the rows in [start, end), where `start` is a multiple of BLOCK. */
    measure: (start = 0, end = count) =>
      squaredDistances(vectorAt, width, 4 * start * width, Math.ceil((end - start) / BLOCK), resultsAt + 4 * start),
  };
}
