import { InvalidArgumentError, type Option } from 'commander';
import { anyNumber, positiveNumber, wholeNumber } from '../command.ts';
import { zeroOrMore } from '../number-flags.ts';
import { option } from './infer-flags.ts';

function share(text: string): number {
  if (anyNumber(text) > 0 && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError('Expected a number above 0, up to 1.');
}

/** What decides the counts and masks, in their own commands and in a batch. */
export const ARENA_FLAGS = {
  corners: (): Option[] => [],
  boli: () => [
    option('--sample-interval-min <minutes>', 'the time between two counts (1)', positiveNumber),
    option('--min-heatmap-val <value>', "the lowest peak that counts (the network's own, else 0.75)", anyNumber),
  ],
  objects: () => [
    option('--iou-threshold <share>', "how well a frame's mask must overlap the arrangement's (0.95)", share),
    option('--min-duration-sec <seconds>', 'how long an arrangement must last (60)', zeroOrMore),
    option('--max-gap-sec <seconds>', 'like arrangements this near in time are one (0.5)', zeroOrMore),
    option('--min-object-px <pixels>', 'the area of the smallest object (400)', wholeNumber),
  ],
};

export type ArenaTask = keyof typeof ARENA_FLAGS;

export const ARENA_TASKS = Object.keys(ARENA_FLAGS) as ArenaTask[];

export const arenaFlags = (): Option[] => ARENA_TASKS.flatMap((task) => ARENA_FLAGS[task]());
