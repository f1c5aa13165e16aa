import { expect, test } from 'vitest';
import { randomNormal, seededRandom } from '../random.ts';
import { compareGroups, runTest } from './compare.ts';
import { adjustP } from './corrections.ts';
import { normalTail } from './distributions.ts';
import { groupsOf } from './groups.ts';

const near = (...values) => values.map((value) => expect.closeTo(value, 3));
const limits = ({ value, low, high }) => [value, low, high];

// Student's sleep data, whose results R prints in its examples.
const drug1 = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2];
const drug2 = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];

test('t-tests give the known results on the sleep data', () => {
  const [pooled, welch, paired] = ['t-test_ind', 't-test_welch', 't-test_paired'].map((name) =>
    runTest(name, drug1, drug2),
  );
  expect([pooled.p, ...limits(pooled.difference)]).toEqual(near(0.07919, -1.58, -3.36387, 0.20387));
  expect([welch.df, ...limits(welch.difference)]).toEqual(near(17.7765, -1.58, -3.36548, 0.20548));
  expect([paired.statistic, ...limits(paired.difference)]).toEqual(near(-4.0621, -1.58, -2.45989, -0.70011));
});

test('the shift and its interval are order statistics of all differences', () => {
  const [a, b] = [drug1.slice(0, 6), drug2.slice(0, 6)];
  const all = a.flatMap((x) => b.map((y) => x - y)).sort((x, y) => x - y);
  // For six against six, U ≤ 5 is significant.
  expect(limits(runTest('Mann-Whitney', a, b).difference)).toEqual([(all[17] + all[18]) / 2, all[5], all[30]]);
  expect(runTest('Mann-Whitney', [1, 2, 3], [4, 5, 6])).toMatchObject({ p: 0.1, difference: { value: -3, low: NaN } });
});

test.each([
  ['t-test_ind', 1, 200],
  ['t-test_welch', 1, 1000],
  ['t-test_paired', Math.SQRT1_2, 200],
  ['Mann-Whitney', 1 - 2 * normalTail(Math.SQRT1_2), 1000],
  ['Brunner-Munzel', 1 - 2 * normalTail(Math.SQRT1_2), 1000],
  ['Wilcoxon', 1 - 2 * normalTail(1), 1000],
])('the intervals of %s hold the truth about 95 times in 100', (name, effect, trials) => {
  const random = seededRandom(3);
  const draw = (mean) => Array.from({ length: 15 }, () => mean + randomNormal(random));
  const results = Array.from({ length: trials }, () => runTest(name, draw(1), draw(0)));
  for (const [key, truth] of Object.entries({ effect, difference: 1 })) {
    const covered = results.filter((one) => one[key].low <= truth && truth <= one[key].high).length / trials;
    expect(covered, key).toBeGreaterThan(0.9);
    expect(covered, key).toBeLessThan(0.995);
  }
});

test('an undefined statistic says why, and is no test to correct for', () => {
  expect(runTest('t-test_ind', [0.1, 0.1, 0.1], [0.7, 0.7, 0.7]).undefinedBecause).toMatch('do not vary');
  expect(runTest('t-test_paired', [0.3, 0.5], [0.1, 0.3]).undefinedBecause).toMatch('same amount');
  expect(runTest('Brunner-Munzel', [1, 2], [3, 4])).toMatchObject({
    p: NaN,
    undefinedBecause: 'the groups do not overlap',
  });
  expect(runTest('Kruskal', [0, 0], [0, 0]).p).toBeNaN();
  expect(adjustP([0.04, NaN, 0.01], 'holm')).toEqual([0.04, NaN, 0.02]);
});

test('pairs are made by subject, whatever the order, and unmatched rows are refused', () => {
  const rows = (group, values) => values.map((value, i) => ({ handle: `${group}${i}`, group, pair: `m${i}`, value }));
  const all = [...rows('a', drug1), ...rows('b', drug2).reverse()];
  const compare = (observations) => compareGroups(observations, { test: 't-test_paired' })[0];
  expect(compare(all).statistic).toBeCloseTo(-4.0621, 3);
  expect(compare(all.with(0, { ...all[0], value: NaN }))).toMatchObject({ nA: 9, nB: 9 });
  expect(() => compare(all.slice(1))).toThrow('“m0” (b0) is not in “a”');
  expect(() => compare([...all, all[0]])).toThrow('twice');
});

test('groups keep their colors when another tag leads', () => {
  const items = ['ko', 'wt'].flatMap((line) =>
    ['10', '2.5'].map((dose) => ({ handle: line + dose, tags: { line, dose } })),
  );
  const { groups } = groupsOf(items, ['line', 'dose'], { order: { line: ['wt'] }, sortBy: 'dose' });
  expect(groups.map(({ label, hue, shade }) => `${label} ${hue}${shade}`)).toEqual([
    'wt, 2.5 00',
    'ko, 2.5 10',
    'wt, 10 01',
    'ko, 10 11',
  ]);
  expect(() => groupsOf(items, ['constructor'])).toThrow('missing from ko10, ko2.5');
});
