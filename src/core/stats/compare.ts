import { groupBy } from '../collections.ts';
import { InputError } from '../errors.ts';
import { adjustP } from './corrections.ts';
import { listed, orderValues, pairsOf } from './groups.ts';
import { leveneTest, pairedTest, studentTest, welchTest } from './mean-tests.ts';
import { type CorrectionName, DEFAULT_TEST, isPaired, type TestName } from './names.ts';
import { brunnerMunzelTest, kruskalTest, mannWhitneyTest, wilcoxonTest } from './rank-tests.ts';
import { estimate, type TestResult, undefinedResult } from './result.ts';
import { type Sample } from './sample.ts';

/** One animal's value. */
export interface Observation {
  handle: string;
  group: string;
  /** A state, a time bin or a metric. Groups are compared within each. */
  component?: string;
  value: number;
  /** Names the subject, for paired tests. */
  pair?: string;
}

export interface Comparison extends TestResult {
  component?: string;
  a: string;
  b: string;
  /** The values that were used. */
  nA: number;
  nB: number;
  test: TestName;
  correction?: CorrectionName;
  /** Without a correction it is `p`. */
  pAdjusted: number;
}

export interface CompareOptions {
  /** Their order. */
  groups?: readonly string[];
  /** All, if left out. */
  pairs?: readonly (readonly [string, string])[];
  test?: TestName;
  correction?: CorrectionName;
}

const TESTS: Record<TestName, (a: Sample, b: Sample) => TestResult> = {
  'Mann-Whitney': mannWhitneyTest,
  't-test_welch': welchTest,
  't-test_ind': studentTest,
  't-test_paired': pairedTest,
  Wilcoxon: wilcoxonTest,
  Kruskal: kruskalTest,
  'Brunner-Munzel': brunnerMunzelTest,
  Levene: leveneTest,
};

/** No value may be missing, and a paired test takes its pairs by position. */
export function runTest(test: TestName, a: Sample, b: Sample): TestResult {
  if (a.length > 0 && b.length > 0) return TESTS[test](a, b);
  const reason = isPaired(test) ? 'no pair has both values' : 'a group has no values';
  return undefinedResult(reason, estimate(''), estimate(''));
}

export const hasValue = ({ value }: Observation): boolean => Number.isFinite(value);

function bySubject(members: readonly Observation[]): Map<string, Observation> {
  const unnamed = members.filter(({ pair }) => !pair).map(({ handle }) => handle);
  if (unnamed.length > 0) {
    throw new InputError(`A paired test needs a subject to pair by, and there is none for ${listed(unnamed)}.`);
  }
  const subjects = new Map<string, Observation>();
  for (const member of members) {
    const { pair = '', group, handle } = member;
    const twin = subjects.get(pair);
    if (twin) {
      throw new InputError(
        `The subject “${pair}” is in the group “${group}” twice (${twin.handle} and ${handle}), so it cannot be paired.`,
      );
    }
    subjects.set(pair, member);
  }
  return subjects;
}

/** A subject that only one group has is refused. One with a missing value is left out of both. */
function pairUp([a, b]: readonly string[], members: readonly (readonly Observation[])[]): Sample[] {
  const [first, second] = members.map(bySubject);
  const alone = (own: typeof first, other: typeof first, lacking: string) =>
    [...own].flatMap(([name, { handle }]) => (other.has(name) ? [] : `“${name}” (${handle}) is not in “${lacking}”`));
  const unmatched = [...alone(first, second, b), ...alone(second, first, a)];
  if (unmatched.length > 0) {
    throw new InputError(
      `A paired test needs every subject in both groups, but ${listed(unmatched)}. ` +
        'Correct the names, leave those out, or use an unpaired test.',
    );
  }
  const pairs = [...first].map(([name, { value }]) => [value, second.get(name)?.value ?? NaN]);
  const complete = pairs.filter((values) => values.every(Number.isFinite));
  return [0, 1].map((side) => complete.map((values) => values[side]));
}

/** Tests pairs of groups within each component. A correction takes all of these tests as one family. */
export function compareGroups(observations: readonly Observation[], options: CompareOptions = {}): Comparison[] {
  const { test = DEFAULT_TEST, correction } = options;
  const pairs = pairsOf(options.groups ?? orderValues(observations.map(({ group }) => group)), options.pairs);
  const results = [...groupBy(observations, ({ component }) => component)].flatMap(([component, own]) => {
    const groups = groupBy(own, ({ group }) => group);
    return pairs.map(([a, b]) => {
      const members = [a, b].map((group) => groups.get(group) ?? []);
      const [x, y] = isPaired(test)
        ? pairUp([a, b], members)
        : members.map((all) => all.filter(hasValue).map(({ value }) => value));
      return { component, a, b, nA: x.length, nB: y.length, test, correction, ...runTest(test, x, y) };
    });
  });
  const ps = results.map(({ p }) => p);
  const adjusted = correction ? adjustP(ps, correction) : ps;
  return results.map((result, i) => ({ ...result, pAdjusted: adjusted[i] }));
}
