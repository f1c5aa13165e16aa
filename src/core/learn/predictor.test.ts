import { expect, test } from 'vitest';
import { BOOSTING, fit, FOREST, prepare } from './fit.ts';
import { isPresent } from './learner.ts';
import { averagePredictors, margins, remapColumns, usedColumns } from './predictor.ts';
import { simulatedTable, sourceOf } from './trees/table.fixtures.ts';

const { source, values, labels } = simulatedTable(1001, 12);
const train = (settings, seed = 1, table = source) => fit(prepare(table, settings.kind), { labels }, settings, seed);
const closeTo = (list) => Array.from(list, (value) => expect.closeTo(value, 4));

function walk(trees, row) {
  return trees.roots.reduce((sum, node) => {
    while (trees.column[node] >= 0) {
      const value = values[trees.column[node]][row];
      node = trees.left[node] + (isPresent(value) ? value > trees.threshold[node] : trees.missingRight[node]);
    }
    return sum + trees.value[node];
  }, trees.bias);
}

test('equals a plain walk, for small and large trees and over 255 thresholds in a column', async () => {
  const shifted = (by) => sourceOf(values.map((column) => column.map((value) => value + by)));
  const settings = [
    { ...FOREST, trees: 30 },
    { ...FOREST, trees: 30, maxDepth: 6 },
    { ...FOREST, trees: 2, bootstrap: false, columnsPerNode: 0.01 },
  ];
  const forest = averagePredictors(await Promise.all(settings.map((each, i) => train(each, i, shifted(i / 1000)))));
  const sizes = Array.from(forest.roots, (root, tree) => (forest.roots[tree + 1] ?? forest.left.length) - root);
  expect([Math.min(...sizes) < 256, Math.max(...sizes) > 256]).toEqual([true, true]);
  expect(new Set(forest.threshold.filter((_, node) => forest.column[node] === 0)).size).toBeGreaterThan(255);
  const walked = Float32Array.from(labels, (_, row) => walk(forest, row));
  expect(margins({ ...forest, output: 'margin' }, source)).toEqual(walked);
});

test('averages by weight, merging trees of one kind', async () => {
  const short = { ...BOOSTING, rounds: 10 };
  const list = [await train(short, 1), await train(short, 2), await train({ ...FOREST, trees: 5 })];
  const [a, b, c] = list.map((predictor) => margins(predictor, source));
  const merged = averagePredictors(list.slice(0, 2), [1, 3]);
  expect(merged.roots).toHaveLength(20);
  const blend = averagePredictors([merged, list[2]], [4, 1]);
  expect([...margins(blend, source)]).toEqual(closeTo(a.map((_, row) => (a[row] + 3 * b[row] + c[row]) / 5)));
});

test('reads only the columns in use, wherever they have moved', async () => {
  const predictor = await train({ ...BOOSTING, rounds: 2 });
  const used = [...usedColumns(predictor)];
  const asked = [];
  const scores = margins(predictor, { ...source, column: (index) => (asked.push(index), values[index]) });
  expect(asked).toEqual(used);
  expect(used.length).toBeLessThan(5);
  const moved = remapColumns(predictor, new Map(used.map((column, i) => [column, i])));
  expect(margins(moved, sourceOf(used.map((column) => values[column])))).toEqual(scores);
  expect(() => remapColumns(predictor, [])).toThrow(/no new place/);
});
