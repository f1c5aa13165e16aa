import { kernelLoader } from '../../kernels.ts';
import { KERNELS_BASE64 } from './kernels.generated.ts';

/** The functions of kernels.as, which documents their arguments and the layout of points. */
type Kernels = Record<'forward' | 'inverseOfProduct' | 'separate', (...args: number[]) => void>;

/** What comes of a pair of filters: both results, the squares of both, or the one sum of those squares. */
export type Outcome = 'values' | 'squares' | 'summed squares';

const MODES: Outcome[] = ['values', 'squares', 'summed squares'];
const POINT = 32;

const loadKernels = kernelLoader<Kernels>(KERNELS_BASE64);

function writeTwiddles(doubles: Float64Array, largest: number): void {
  for (let size = 4; size <= largest; size *= 4) {
    for (let j = 0, at = size / 2; j < size / 4; j++) {
      for (let k = 1; k <= 3; k++) {
        doubles[at++] = Math.cos((2 * Math.PI * j * k) / size);
        doubles[at++] = -Math.sin((2 * Math.PI * j * k) / size);
      }
    }
  }
}

/**
 * Circular convolution of two blocks of `size` values, a power of 4, with each of some centered filters.
 * It is several times faster than a general transform, since it does two filters at once and never sorts a spectrum.
 */
export function filterBank(size: number, filters: readonly Float64Array[], outcome: Outcome) {
  const pairs = Math.ceil(filters.length / 2);
  // After the twiddles, each of these takes `size` points. The last is followed by the other filters' responses.
  const [spectrumAt, workAt, resultsAt, responsesAt] = [1, 2, 3, 4].map((slot) => slot * size * POINT);
  const responseAt = (pair: number) => responsesAt + pair * size * POINT;
  const { memory, kernels } = loadKernels(responseAt(pairs));
  const doubles = new Float64Array(memory.buffer);
  writeTwiddles(doubles, size);
  filters.forEach((taps, i) => {
    const [first, center] = [responseAt(i >> 1) / 8 + (i % 2), (taps.length - 1) >> 1];
    taps.forEach((tap, j) => (doubles[first + 4 * ((j - center + size) % size)] = tap / size));
  });
  for (let pair = 0; pair < pairs; pair++) kernels.forward(responseAt(pair), size);

  /** Visits each outcome in order, over `count` places from `from`: the two blocks' values in turn, valid in the call. */
  return (
    a: Float64Array,
    b: Float64Array,
    from: number,
    count: number,
    visit: (index: number, values: Float64Array) => void,
  ): void => {
    for (let i = 0, at = spectrumAt / 8; i < size; i++, at += 4) {
      doubles[at] = doubles[at + 1] = a[i];
      doubles[at + 2] = doubles[at + 3] = b[i];
    }
    kernels.forward(spectrumAt, size);
    const [first, second] = [0, 16 * size].map(
      (offset) => new Float64Array(memory.buffer, resultsAt + offset, 2 * count),
    );
    for (let pair = 0; pair < pairs; pair++) {
      kernels.inverseOfProduct(spectrumAt, responseAt(pair), size, workAt);
      kernels.separate(workAt + from * POINT, count, MODES.indexOf(outcome), first.byteOffset, second.byteOffset);
      if (outcome === 'summed squares') visit(pair, first);
      else {
        visit(2 * pair, first);
        if (2 * pair + 1 < filters.length) visit(2 * pair + 1, second);
      }
    }
  };
}
