import { seededRandom } from '../random.ts';
import type { Tally } from './audit.ts';

/** A share with its 95% confidence interval. All three are NaN where no stretch bears on it. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
  /** How many stretches bear on it. */
  stretches: number;
}

const DRAWS = 2000;

/**
 * Frames of one stretch are right or wrong together, so the interval is a Bayesian bootstrap over whole stretches.
 * A small sample may have met no bad stretch yet, so the lower end allows for one more that is all wrong, and the
 * upper for one that is all right. For equal stretches, each all right or all wrong, this is Clopper and Pearson's.
 */
function share(all: readonly (readonly [right: number, wrong: number])[], draws: number): Estimate {
  const parts = all.filter(([right, wrong]) => right + wrong > 0);
  if (parts.length === 0) return { value: NaN, low: NaN, high: NaN, stretches: 0 };
  const sum = (of: (right: number, size: number) => number) =>
    parts.reduce((total, [right, wrong]) => total + of(right, right + wrong), 0);
  const frames = sum((_, size) => size);
  // The size of the stretch in which a typical frame lies.
  const typical = sum((_, size) => size * size) / frames;
  const random = seededRandom(1);
  const weight = () => -Math.log(1 - random());
  const [lows, highs] = [new Float64Array(draws), new Float64Array(draws)];
  for (let draw = 0; draw < draws; draw++) {
    const unseen = weight() * typical;
    let [hits, total] = [0, unseen];
    for (const part of parts) {
      const times = weight();
      hits += times * part[0];
      total += times * (part[0] + part[1]);
    }
    lows[draw] = hits / total;
    highs[draw] = (hits + unseen) / total;
  }
  const tail = Math.floor(0.025 * draws);
  const [low, high] = [lows.sort()[tail], Math.min(1, highs.sort()[draws - 1 - tail])];
  return { value: sum((right) => right) / frames, low, high, stretches: parts.length };
}

export const MEASURES = ['precision', 'recall', 'f1'] as const;

/** By frame. */
export function estimateScores(tallies: readonly Tally[], draws = DRAWS): Record<(typeof MEASURES)[number], Estimate> {
  const of = (split: (tally: Tally) => [number, number]) => share(tallies.map(split), draws);
  return {
    precision: of(({ found, mistaken }) => [found, mistaken]),
    recall: of(({ found, missed }) => [found, missed]),
    f1: of(({ found, mistaken, missed }) => [2 * found, mistaken + missed]),
  };
}
