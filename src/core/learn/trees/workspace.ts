import { InputError } from '../../errors.ts';
import { kernelLoader, PAGE, roundUp } from '../../kernels.ts';
import { KERNELS_BASE64 } from './kernels.generated.ts';

/** The functions of kernels.as, which documents their arguments. */
type Kernels = Record<
  'sortSample' | 'encode' | 'packBlock' | 'partition' | 'accumulate' | 'subtract' | 'scan' | 'addLeaves' | 'dense',
  (...args: number[]) => number
>;

export interface Workspace<Region extends string> {
  kernels: Kernels;
  buffer: ArrayBuffer;
  /** Where each region starts. Regions may hold what an earlier user left. */
  at: Record<Region, number>;
  release(): void;
}

const MOST_BYTES = 2 ** 31 - PAGE;
/** A memory cannot shrink, so only a small one is kept for the next user. */
const KEPT_BYTES = 32 * 2 ** 20;

const loadKernels = kernelLoader<Kernels>(KERNELS_BASE64);
let idle: ReturnType<typeof loadKernels> | undefined;

/** The kernels, with a memory of their own that holds regions of the given sizes in bytes. */
export function openWorkspace<Region extends string>(sizes: Record<Region, number>): Workspace<Region> {
  const at = { ...sizes };
  let end = 0;
  for (const region in sizes) {
    at[region] = end;
    end += roundUp(sizes[region], 64);
  }
  if (end > MOST_BYTES) {
    const gigabytes = (end / 2 ** 30).toFixed(1);
    throw new InputError(`The trees need ${gigabytes} GB at once, and 2 GB is the most. Use fewer frames or features.`);
  }
  const instance = idle ?? loadKernels(PAGE);
  idle = undefined;
  const { kernels, memory } = instance;
  if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE));
  const release = () => {
    if (end <= KEPT_BYTES) idle = instance;
  };
  return { kernels, buffer: memory.buffer, at, release };
}
