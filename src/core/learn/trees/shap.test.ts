import { expect, test } from 'vitest';
import { BOOSTING, fit, FOREST, prepare, TABM } from '../fit.ts';
import { averagePredictors, margins } from '../predictor.ts';
import { depthOf } from './ensemble.ts';
import { contributions, importances } from './shap.ts';
import { simulatedTable, sourceOf } from './table.fixtures.ts';

const { source, values, labels } = simulatedTable(600, 6);
const train = (settings) => fit(prepare(source, settings.kind), { labels }, settings, 1);
const rowAt = (row) => Float32Array.from(values, (column) => column[row]);
const someRows = [0, 100, 200, values[4].findIndex(Number.isNaN)];
const sum = (list) => list.reduce((a, b) => a + b, 0);
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

/** Shapley values by their definition, over all subsets of the columns. */
function bruteForce(trees, row) {
  const expected = (node, known) => {
    const [column, left] = [trees.column[node], trees.left[node]];
    if (column < 0) return trees.value[node];
    if ((known >> column) & 1) {
      const right = Number.isNaN(row[column]) ? trees.missingRight[node] : row[column] > trees.threshold[node];
      return expected(left + right, known);
    }
    const [a, b] = trees.cover.subarray(left);
    return (a * expected(left, known) + b * expected(left + 1, known)) / (a + b);
  };
  const worth = Array.from({ length: 64 }, (_, known) => sum([...trees.roots].map((root) => expected(root, known))));
  return Array.from(row, (_, column) =>
    sum(
      worth.map((without, known) => {
        if ((known >> column) & 1) return 0;
        const size = known.toString(2).replaceAll('0', '').length;
        return ((worth[known | (1 << column)] - without) * factorial(size) * factorial(5 - size)) / factorial(6);
      }),
    ),
  );
}

test('equals Shapley values found by brute force, in shallow and deep trees', async () => {
  const deep = { ...(await train({ ...FOREST, trees: 3 })), output: 'margin' };
  expect(depthOf(deep)).toBeGreaterThan(10);
  for (const trees of [await train({ ...BOOSTING, rounds: 8, columnsPerTree: 1 }), deep]) {
    for (const row of someRows.map(rowAt)) {
      expect([...contributions(trees, row).values]).toEqual(bruteForce(trees, row).map((v) => expect.closeTo(v, 9)));
    }
  }
});

test('sums to the margin for every learner and their blend', async () => {
  const settings = [
    { ...BOOSTING, rounds: 40 },
    { ...FOREST, trees: 20 },
    { ...TABM, members: 2, width: 8, epochs: 1 },
  ];
  const members = await Promise.all(settings.map(train));
  for (const predictor of [...members, averagePredictors(members)]) {
    const wanted = margins(predictor, source);
    for (const row of someRows) {
      const { bias, values: parts } = contributions(predictor, rowAt(row));
      expect(bias + sum(parts)).toBeCloseTo(wanted[row], 5);
    }
  }
});

test.each([BOOSTING, FOREST, { ...TABM, members: 2, width: 8 }])(
  '$kind credits the deciding column',
  async (settings) => {
    const targets = { labels: Uint8Array.from(values[3], (value) => value > 0) };
    const predictor = await fit(prepare(sourceOf(values), settings.kind), targets, settings, 1);
    const shares = importances(predictor, 8);
    expect(shares).toHaveLength(8);
    expect(sum(shares)).toBeCloseTo(1, 9);
    expect(shares[3]).toBeGreaterThan(0.5);
    const parts = contributions(predictor, rowAt(values[3].findIndex((value) => value > 1))).values;
    expect(parts.indexOf(Math.max(...parts))).toBe(3);
  },
);
