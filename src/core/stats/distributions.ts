// Tails come straight from the incomplete beta and gamma functions: one minus a CDF would round a small p to 0.
import betainc from '@stdlib/math-base-special-betainc';
import betaincinv from '@stdlib/math-base-special-betaincinv';
import gammainc from '@stdlib/math-base-special-gammainc';

/** The chance of at least `successes` in `trials`. */
export function binomialTail(successes: number, trials: number, chance: number): number {
  return successes <= 0 ? 1 : betainc(chance, successes, trials - successes + 1);
}

/** Clopper and Pearson's exact interval for a share. */
export function binomialInterval(successes: number, trials: number, level = 0.95): [low: number, high: number] {
  const [tail, failures] = [(1 - level) / 2, trials - successes];
  return [
    successes === 0 ? 0 : betaincinv(tail, successes, failures + 1),
    failures === 0 ? 1 : betaincinv(1 - tail, successes + 1, failures),
  ];
}

/** The chance of at least `statistic`. */
export const chiSquareTail = (statistic: number, degrees: number): number =>
  gammainc(statistic / 2, degrees / 2, true, true);
