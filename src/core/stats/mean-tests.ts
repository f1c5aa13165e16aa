import { spreadOf } from '../agreement/spread.ts';
import { noncentralStudent, NORMAL_95, student95, studentTails } from './distributions.ts';
import { around, type Estimate, estimate, type TestResult, turningPoint, undefinedResult } from './result.ts';
import { differences, type Sample } from './sample.ts';

const MEANS = 'difference of means';

/** Equal values such as 0.1 leave a spread of rounding errors, which would make any difference significant. */
const roundingOf = (a: Sample, b: Sample) =>
  1e-14 * [...a, ...b].reduce((most, value) => Math.max(most, Math.abs(value)), 0) * Math.sqrt(a.length + b.length);

/** The exact interval: the noncentralities that leave 2.5 % on either side of `t`. The effect is `t` × `scale`. */
function standardized(name: string, t: number, df: number, scale: number): Estimate {
  const size = Math.abs(t);
  const reach = 3 + (3 * size) / Math.sqrt(df);
  const limit = (share: number) =>
    scale * turningPoint(size - reach, size + reach, (shift) => noncentralStudent(size, df, shift) > share);
  const [low, high] = [limit(0.975), limit(0.025)];
  return estimate(name, t * scale, t < 0 ? [-high, -low] : [low, high]);
}

function studentResult(name: string, difference: number, error: number, df: number) {
  const statistic = difference / error;
  const interval = around(difference, error * student95(df));
  return { statistic, df, p: studentTails(statistic, df), difference: estimate(name, difference, interval) };
}

function pooledTest(a: Sample, b: Sample, rounding: number, names: [string, string], flat: string): TestResult {
  const [x, y] = [spreadOf(a), spreadOf(b)];
  const df = x.n + y.n - 2;
  const sd = Math.sqrt((x.n * x.populationSd ** 2 + y.n * y.populationSd ** 2) / df);
  if (!(sd > rounding)) {
    const reason = df < 1 ? 'each group has only one value' : flat;
    return undefinedResult(reason, estimate(names[0]), estimate(names[1], x.mean - y.mean));
  }
  const scale = Math.sqrt(1 / x.n + 1 / y.n);
  const result = studentResult(names[1], x.mean - y.mean, sd * scale, df);
  return { ...result, effect: standardized(names[0], result.statistic, df, scale) };
}

const FLAT = 'the values do not vary within the groups';

export const studentTest = (a: Sample, b: Sample): TestResult =>
  pooledTest(a, b, roundingOf(a, b), ["Cohen's d", MEANS], FLAT);

export function welchTest(a: Sample, b: Sample): TestResult {
  const name = "Cohen's d (unpooled)";
  const [x, y] = [spreadOf(a), spreadOf(b)];
  const [difference, vx, vy] = [x.mean - y.mean, x.sd ** 2, y.sd ** 2];
  const variance = (vx + vy) / 2;
  if (!(Math.sqrt(variance) > roundingOf(a, b))) {
    const reason = Number.isNaN(variance) ? 'a group has only one value' : FLAT;
    return undefinedResult(reason, estimate(name), estimate(MEANS, difference));
  }
  const [ex, ey] = [vx / x.n, vy / y.n];
  const df = (ex + ey) ** 2 / (ex ** 2 / (x.n - 1) + ey ** 2 / (y.n - 1));
  const d = difference / Math.sqrt(variance);
  // Bonett's standard error, which does not assume equal variances.
  const part = (own: number, n: number) => ((d * own) ** 2 / (8 * variance ** 2) + own / variance) / (n - 1);
  const effect = estimate(name, d, around(d, NORMAL_95 * Math.sqrt(part(vx, x.n) + part(vy, y.n))));
  return { ...studentResult(MEANS, difference, Math.sqrt(ex + ey), df), effect };
}

export function pairedTest(a: Sample, b: Sample): TestResult {
  const [effect, name] = ["Cohen's dz", 'mean difference'];
  const { n, mean, sd } = spreadOf(differences(a, b));
  if (!(sd > roundingOf(a, b))) {
    const reason = n < 2 ? 'there is only one pair' : 'every pair differs by the same amount';
    return undefinedResult(reason, estimate(effect), estimate(name, mean));
  }
  const result = studentResult(name, mean, sd / Math.sqrt(n), n - 1);
  return { ...result, effect: standardized(effect, result.statistic, n - 1, 1 / Math.sqrt(n)) };
}

/** With two groups, F is the square of Student's t. */
export function leveneTest(a: Sample, b: Sample): TestResult {
  const [x, y] = [a, b].map((values) => {
    const { median } = spreadOf(values);
    return values.map((value) => Math.abs(value - median));
  });
  const result = pooledTest(
    x,
    y,
    roundingOf(a, b),
    ["Cohen's d of absolute deviations", 'difference of mean absolute deviations'],
    'the distances from the median do not vary within the groups',
  );
  return { ...result, statistic: result.statistic ** 2 };
}
