import { expect, test } from 'vitest';
import { accuracyByDuration, blocksOf } from './blocks.ts';
import { accuracyTest, classScores, cohenKappa, mcnemarP, overallScores } from './metrics.ts';

test('the statistics of two labels', () => {
  const confusion = [
    [20, 5],
    [10, 15],
  ];
  expect(cohenKappa(confusion)).toBeCloseTo(0.4, 12);
  // The tails below are SciPy's: binomtest(35, 50) and chi2.sf(16 / 15, 1).
  const { low, high, p } = accuracyTest(confusion);
  expect([low, high, p, mcnemarP(confusion)].map((value) => value.toFixed(4))).toEqual([
    '0.5539',
    '0.8214',
    '0.0033',
    '0.3017',
  ]);
});

test('what cannot be computed is undefined', () => {
  const onlyOne = [
    [9, 0],
    [0, 0],
  ];
  expect([cohenKappa(onlyOne), mcnemarP(onlyOne), classScores(onlyOne)[1].f1]).toEqual([NaN, NaN, NaN]);
  expect(overallScores(onlyOne).unweighted).toEqual({ precision: 1, recall: 1, f1: 1 });
  expect(accuracyTest(onlyOne)).toMatchObject({ high: 1, p: 1 });
});

test('a label that is never predicted lowers the means', () => {
  expect(
    overallScores([
      [6, 0],
      [2, 0],
    ]).unweighted,
  ).toEqual({ precision: 0.375, recall: 0.5, f1: 3 / 7 });
});

test('an unlabeled frame ends a block, and both ends of an interval count', () => {
  const blocks = blocksOf(Int16Array.of(0, 0, -1, 0, 1, 1, 1, 1), Int16Array.of(0, 1, 0, 0, 1, 1, 1, 0), 2);
  expect(blocks.map(({ seconds }) => seconds)).toEqual([1, 0.5, 2]);
  const ranges = [
    { start: 0.5, end: 1 },
    { start: 1, end: Infinity },
    { start: 3, end: 4 },
  ];
  expect(accuracyByDuration(blocks, ranges).map(({ accuracy }) => accuracy)).toEqual([2 / 3, 4 / 6, NaN]);
  expect(accuracyByDuration(blocks).map(({ frames }) => frames)).toEqual([1, 2, 4]);
});
