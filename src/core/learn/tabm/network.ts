import { isPresent } from '../learner.ts';

/** Member `m` turns `x` into relu(((x * inputScale[m]) @ weight) * outputScale[m] + bias[m]). */
export interface Block {
  /** [members, inputs] */
  inputScale: Float32Array;
  /** [inputs, width] */
  weight: Float32Array;
  /** Both [members, width] */
  outputScale: Float32Array;
  bias: Float32Array;
}

/** How raw values become the network's inputs. */
export interface Encoding {
  /** The source column of each input. */
  column: Int32Array;
  bins: number;
  /** Both [inputs, bins]: a bin's share is (value - binStart) * binSlope, held within 0 and 1. */
  binStart: Float32Array;
  binSlope: Float32Array;
  /** [inputs]: stands in for a missing value, which is also flagged. */
  median: Float32Array;
}

/** TabM: an ensemble of small networks that share most of their weights. */
export interface Network extends Encoding {
  kind: 'network';
  /** [inputs, bins + 1, size]: embeds each input's centered shares and its missing flag. */
  embedding: Float32Array;
  blocks: Block[];
  /** [members, width] and [members] */
  head: Float32Array;
  headBias: Float32Array;
}

/** The members' mean probability is held this far from 0 and 1 before it becomes log-odds. */
export const PROBABILITY_CLIP = 1e-4;

/** Writes one value's `bins + 1` numbers: each bin's share less a half, then 1 if it is missing. */
export function encodeValue(encoding: Encoding, input: number, raw: number, into: Float32Array, at: number) {
  const { bins, binStart, binSlope, median } = encoding;
  const present = isPresent(raw);
  const value = present ? raw : median[input];
  for (let bin = 0; bin < bins; bin++) {
    const share = (value - binStart[input * bins + bin]) * binSlope[input * bins + bin];
    // Clamps without a branch that the processor would often mispredict.
    into[at + bin] = (Math.abs(share) < 1e6 ? Math.abs(share) - Math.abs(share - 1) : Math.sign(share)) / 2;
  }
  into[at + bins] = present ? 0 : 1;
}

/** The arrays that training changes. */
export function parametersOf({ embedding, head, headBias, blocks }: Network): Float32Array[] {
  const layers = blocks.flatMap(({ inputScale, weight, outputScale, bias }) => [inputScale, weight, outputScale, bias]);
  return [embedding, head, headBias, ...layers];
}
