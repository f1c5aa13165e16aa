import { kernelLoader, PAGE, roundUp } from '../../kernels.ts';
import { KERNELS_BASE64 } from './kernels.generated.ts';
import type { Series } from './scene.ts';

/** Windows over a series, and room for what is found in them. */
export interface Windows {
  /** Ascending indexes into the series, each at least `radius` from its ends. */
  centers: Int32Array;
  radius: number;
  /** The result of operation `o` for window `i` goes to `o * stride + i`. */
  results: Float32Array;
  /** More than there are windows. */
  stride: number;
  /** Room to work in: three times the series' length. */
  scratch: Float64Array;
}

type Places = [series: number, centers: number, windows: number, radius: number, results: number, stride: number];

interface Kernels {
  statistics(...args: [...Places, sorted: number]): void;
  spectra(...args: [...Places, bins: number, plan: number, planEnd: number, gain: number]): void;
}

const load = kernelLoader<Kernels>(KERNELS_BASE64);
/** Nothing stays in it between calls, so one serves every table. */
let instance: ReturnType<typeof load> | undefined;

/** Runs a kernel that has `operations` results for each window. The first `ownBytes` of the memory are its own. */
export function runOnWindows(
  series: Series,
  { centers, radius, results, stride }: Windows,
  { operations, ownBytes }: { operations: number; ownBytes: number },
  run: (kernels: Kernels, places: Places, memory: ArrayBuffer) => void,
): void {
  const seriesAt = roundUp(ownBytes, 16);
  const centersAt = seriesAt + series.byteLength;
  const resultsAt = centersAt + centers.byteLength;
  const bytes = resultsAt + 4 * operations * stride;
  const { memory, kernels } = (instance ??= load(bytes));
  if (bytes > memory.buffer.byteLength) memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / PAGE));
  new Float64Array(memory.buffer, seriesAt, series.length).set(series);
  new Int32Array(memory.buffer, centersAt, centers.length).set(centers);
  run(kernels, [seriesAt, centersAt, centers.length, radius, resultsAt, stride], memory.buffer);
  results.set(new Float32Array(memory.buffer, resultsAt, operations * stride));
}
