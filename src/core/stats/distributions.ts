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

/** The chance that a standard normal value is at least `z`. */
export function normalTail(z: number): number {
  const half = chiSquareTail(z * z, 1) / 2;
  return z < 0 ? 1 - half : half;
}

/** 95 % of standard normal values lie within this of 0. */
export const NORMAL_95 = 1.959963984540054;

/** The chance that Student's t is at least as far from 0 as `t`. */
export const studentTails = (t: number, degrees: number): number =>
  betainc(degrees / (degrees + t * t), degrees / 2, 0.5);

/** 95 % of Student's t lies within this of 0. */
export const student95 = (degrees: number): number => Math.sqrt(degrees / betaincinv(0.05, degrees / 2, 0.5) - degrees);

const SIMPSON_STEPS = 64;

/** The chance that a noncentral t is at most `t`, for t ≥ 0. */
export function noncentralStudent(t: number, degrees: number, shift: number): number {
  // T is (Z + shift) / S. Outside these limits of Z either its density is nil, or S's tail is 0 or 1.
  const reach = 6 / Math.sqrt(degrees);
  const from = Math.max(-7, t * Math.max(0, 1 - reach) - shift);
  const step = (Math.min(7, t * (1 + reach) - shift) - from) / SIMPSON_STEPS;
  let area = 0;
  for (let i = 0; step > 0 && i <= SIMPSON_STEPS; i++) {
    const z = from + i * step;
    const weight = i === 0 || i === SIMPSON_STEPS ? 1 : 2 + 2 * (i % 2);
    area += weight * Math.exp((-z * z) / 2) * chiSquareTail(degrees * ((z + shift) / t) ** 2, degrees);
  }
  return normalTail(-from) + (area * step) / 3 / Math.sqrt(2 * Math.PI);
}
