import { spreadOf } from '../agreement/spread.ts';
import { sum } from '../collections.ts';
import { chiSquareTail, normalTail, student95, studentTails } from './distributions.ts';
import { rankSumChances, signedRankChances } from './rank-distributions.ts';
import { hodgesLehmannShift, pairedRankBiserial, pseudomedian, RANK_BISERIAL, rankBiserial } from './rank-estimates.ts';
import { estimate, type TestResult, undefinedResult } from './result.ts';
import { differences, midRanks, type Sample } from './sample.ts';

const ALL_EQUAL = 'all values are equal';

const bothTails = (tail: number) => Math.min(1, 2 * tail);

function rankTogether(a: Sample, b: Sample) {
  const { ranks, ties } = midRanks([...a, ...b]);
  const [n1, n2, n] = [a.length, b.length, ranks.length];
  const u = sum(ranks.slice(0, n1)) - (n1 * (n1 + 1)) / 2;
  const sd = Math.sqrt((n1 * n2 * (n ** 3 - n - ties)) / (12 * n * (n - 1)));
  const estimates = { effect: rankBiserial(u, n1, n2), difference: hodgesLehmannShift(a, b) };
  return { ranks, ties, n1, n2, u, sd, excess: Math.abs(u - (n1 * n2) / 2), estimates };
}

export function mannWhitneyTest(a: Sample, b: Sample): TestResult {
  const { ties, n1, n2, u, sd, excess, estimates } = rankTogether(a, b);
  const isExact = ties === 0 && Math.min(n1, n2) <= 8;
  const normal = () => (excess <= 0.5 ? 0.5 : normalTail((excess - 0.5) / sd));
  const p = bothTails(isExact ? rankSumChances(n1, n2)[Math.min(u, n1 * n2 - u)] : normal());
  return { statistic: u, p, method: isExact ? 'exact' : 'normal', ...estimates };
}

/** With two groups, H is the square of U's z-score. */
export function kruskalTest(a: Sample, b: Sample): TestResult {
  const { sd, excess, estimates } = rankTogether(a, b);
  if (!(sd > 0)) return undefinedResult(ALL_EQUAL, estimates.effect, estimates.difference);
  const statistic = (excess / sd) ** 2;
  return { statistic, df: 1, p: chiSquareTail(statistic, 1), ...estimates };
}

export function brunnerMunzelTest(a: Sample, b: Sample): TestResult {
  const { ranks, n1, n2, sd, estimates } = rankTogether(a, b);
  const { effect, difference } = estimates;
  const s1 = n1 * spreadOf(differences(ranks.slice(0, n1), midRanks(a).ranks)).sd ** 2;
  const s2 = n2 * spreadOf(differences(ranks.slice(n1), midRanks(b).ranks)).sd ** 2;
  if (Math.min(n1, n2) < 2) return undefinedResult('a group has only one value', effect, difference);
  if (s1 + s2 === 0) return undefinedResult(sd > 0 ? 'the groups do not overlap' : ALL_EQUAL, effect, difference);
  const error = (2 * Math.sqrt(s1 + s2)) / (n1 * n2);
  const df = (s1 + s2) ** 2 / (s1 ** 2 / (n1 - 1) + s2 ** 2 / (n2 - 1));
  const [statistic, reach] = [(0 - effect.value) / error, error * student95(df)];
  const own = { ...effect, low: Math.max(-1, effect.value - reach), high: Math.min(1, effect.value + reach) };
  return { statistic, df, p: studentTails(statistic, df), effect: own, difference };
}

export function wilcoxonTest(a: Sample, b: Sample): TestResult {
  const all = differences(a, b);
  const changes = all.filter((change) => change !== 0);
  const [n, difference] = [changes.length, pseudomedian(all)];
  if (n === 0) return undefinedResult('no pair differs', estimate(RANK_BISERIAL), difference);
  const { ranks, ties } = midRanks(changes.map(Math.abs));
  const [total, positive] = [sum(ranks), sum(ranks.filter((_, i) => changes[i] > 0))];
  const statistic = Math.min(positive, total - positive);
  const isPlain = ties === 0 && n === all.length;
  const method = isPlain && n <= 50 ? 'exact' : n <= 13 ? 'enumerated' : 'normal';
  const tail =
    method === 'normal'
      ? normalTail((total / 2 - statistic) / Math.sqrt((total * (2 * n + 1)) / 12 - ties / 48))
      : signedRankChances(ranks.map((rank) => 2 * rank))[2 * statistic];
  return { statistic, p: bothTails(tail), method, effect: pairedRankBiserial(positive, ranks), difference };
}
