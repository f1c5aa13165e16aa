import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Decoding } from '../core/evaluation/decoding.ts';

export interface SmoothingFlags {
  smoothing?: Decoding['method'];
  stay?: Decoding['stay'];
}

function stay(text: string): Decoding['stay'] {
  if (text === 'counted') return text;
  if (Number(text) > 0 && Number(text) < 1) return Number(text);
  throw new InvalidArgumentError('Expected a number between 0 and 1, or "counted".');
}

export function addSmoothingFlags(command: Command, purpose: string): void {
  command
    .addOption(new Option('--smoothing <method>', purpose).choices(['none', 'viterbi', 'forward-backward', 'causal']))
    .option(
      '--stay <p|counted>',
      "the HMM's chance of keeping a label to the next frame, or counted from labels",
      stay,
    );
}
