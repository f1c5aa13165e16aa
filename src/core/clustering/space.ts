import { kernelLoader, roundUp } from '../kernels.ts';
import { KERNELS_BASE64 } from './kernels.generated.ts';

/** The functions of kernels.as, which documents their arguments. */
type Kernels = Record<'products' | 'squaredDistance' | 'blend', (...args: number[]) => number>;

/** So many rows stay in the processor's cache between being written, compared and summed. */
export const BLOCK = 32;

const loadKernels = kernelLoader<Kernels>(KERNELS_BASE64);

export type Space = ReturnType<typeof openSpace>;

/** Rows and centers of `width` values in WebAssembly's memory, and what k-means does with them. */
export function openSpace(width: number, rowCount: number, clusters: number) {
  const stride = roundUp(width, 4);
  const size = 4 * stride;
  const slots = roundUp(clusters, 2);
  // A vector of zeros comes first, to measure lengths from.
  const rowsAt = size;
  const centersAt = rowsAt + roundUp(rowCount, BLOCK) * size;
  const sumsAt = centersAt + slots * size;
  const productsAt = sumsAt + slots * size;
  const { memory, kernels } = loadKernels(productsAt + 4 * BLOCK * slots);
  const floats = (from: number, to: number) => new Float32Array(memory.buffer, from, (to - from) / 4);
  const [rows, centers] = [floats(rowsAt, centersAt), floats(centersAt, sumsAt)];
  const products = floats(productsAt, productsAt + 4 * BLOCK * slots);
  const lengths = new Float64Array(clusters);
  const added = new Float64Array(clusters);
  const measureCenter = (center: number) =>
    (lengths[center] = kernels.squaredDistance(centersAt + center * size, 0, size));

  return {
    clusters,
    stride,
    rows,
    row: (row: number) => rows.subarray(row * stride, row * stride + width),
    center: (center: number) => centers.slice(center * stride, center * stride + width),

    setCenter(center: number, values: ArrayLike<number>) {
      centers.set(values, center * stride);
      measureCenter(center);
    },

    squaredDistance: (row: number, center: number) =>
      kernels.squaredDistance(rowsAt + row * size, centersAt + center * size, size),

    /** Calls `visit` with each of the first `count` rows and its nearest center. */
    eachNearest(count: number, visit: (row: number, center: number) => void) {
      for (let start = 0; start < count; start += BLOCK) {
        const own = Math.min(BLOCK, count - start);
        kernels.products(rowsAt + start * size, own, centersAt, slots, size, productsAt);
        for (let row = 0; row < own; row++) {
          let nearest = 0;
          let least = Infinity;
          for (let center = 0; center < clusters; center++) {
            // The row's own length is the same for every center.
            const distance = lengths[center] - 2 * products[row * slots + center];
            if (distance >= least) continue;
            least = distance;
            nearest = center;
          }
          visit(start + row, nearest);
        }
      }
    },

    add(row: number, center: number, weight: number) {
      kernels.blend(sumsAt + center * size, added[center] > 0 ? 1 : 0, rowsAt + row * size, weight, size);
      added[center] += weight;
    },

    /** Moves each center to the mean of the rows added since the last move and of itself, weighing its `masses`. */
    move(masses: Float64Array) {
      added.forEach((weight, center) => {
        if (weight === 0) return;
        const mass = masses[center] + weight;
        kernels.blend(centersAt + center * size, masses[center] / mass, sumsAt + center * size, 1 / mass, size);
        masses[center] = mass;
        measureCenter(center);
      });
      added.fill(0);
    },
  };
}
