import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { spreadOf } from '../agreement/spread.ts';
import { analyzeFlow, flowStatistics } from '../flow/permutation.ts';
import { transitionMatrix } from '../flow/transitions.ts';
import { runTest } from './compare.ts';
import { adjustP } from './corrections.ts';
import { CORRECTION_NAMES } from './names.ts';

const read = (name) => JSON.parse(readFileSync(sharedPath('methods/openfield', name), 'utf8'));

function expectNear(actual, expected, what, rounding = 0) {
  if (expected === null) expect(actual, what).toBeNaN();
  else expect(Math.abs(actual - expected), what).toBeLessThanOrEqual((1e-6 * Math.abs(expected) || 1e-12) + rounding);
}

describe.skipIf(!hasSharedData)('reference values', () => {
  test('the eight tests agree with scipy', () => {
    for (const { name, a, b, tests } of read('tests.json')) {
      for (const [testName, expected] of Object.entries(tests)) {
        const result = runTest(testName, a, b);
        expectNear(result.statistic, expected.statistic, `${name} ${testName}`);
        // For this test scipy takes one minus a CDF, which rounds p to a multiple of 2⁻⁵².
        const rounding = testName === 'Brunner-Munzel' ? Number.EPSILON : 0;
        // Levene's F divides by 0 for any two against two values, where scipy gives p = 0. No statistic means no p.
        expectNear(result.p, expected.statistic === null ? null : expected.p, `${name} ${testName} p`, rounding);
        expect(result.method).toBe(expected.method);
      }
    }
  });

  test('the corrections agree with statsmodels', () => {
    for (const expected of read('corrections.json')) {
      for (const name of CORRECTION_NAMES)
        adjustP(expected.p, name).forEach((p, i) => expectNear(p, expected[name][i], name));
    }
  });

  test('behavior flow agrees with py3r.behaviour, and its shuffles with all splits', () => {
    const flow = read('flow.json');
    for (const { runs, matrix } of flow.recordings) {
      const states = runs.flatMap(([state, frames]) => Array(frames).fill(state ?? NaN));
      expect(transitionMatrix(states, flow.states.length)).toEqual(matrix);
    }
    const comparisons = analyzeFlow(flow.recordings, { shuffles: 10_000 });
    expect(comparisons).toHaveLength(3);
    for (const { key, observed, surrogates, p } of comparisons) {
      const { all_splits: exact, stats_of_these_surrogates: stored, ...expected } = flow[key];
      expectNear(observed, expected.observed, key);
      const { percentile, zscore, rightTailP } = flowStatistics(observed, expected.surrogates);
      expectNear(percentile, stored.percentile, key);
      expectNear(zscore, stored.zscore, key);
      expectNear(rightTailP, stored.right_tail_p, key);
      const share = exact.share_at_least_observed;
      expect(Math.abs(spreadOf(surrogates).mean - exact.mean)).toBeLessThan((4 * exact.sd) / 100);
      expect(Math.abs(p - share)).toBeLessThan((4 * Math.sqrt(share * (1 - share))) / 100);
    }
  });
});
