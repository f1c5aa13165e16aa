import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { BOOSTING, BOOSTING_PRESETS, fit, FOREST, marginsOfRows, prepare, TABM } from './fit.ts';
import { margins } from './predictor.ts';
import { depthOf } from './trees/ensemble.ts';
import { exp, log } from './trees/portable-math.ts';
import { accuracy, range, simulatedTable, sourceOf } from './trees/table.fixtures.ts';

const { source, labels } = simulatedTable(1500, 20);
const [trainRows, heldOut] = [range(0, 1000), range(1000, 1500)];
const train = (settings, targets = {}, table = source, seed = 1, job = {}) =>
  fit(prepare(table, settings.kind), { labels, ...targets }, settings, seed, job);
const oneColumn = (values) => sourceOf([Float32Array.from(values)]);
const probability = (margin) => 1 / (1 + Math.exp(-margin));

describe.each([
  { ...BOOSTING, rounds: 80, rowsPerTree: 0.8, columnsPerTree: 0.6, columnsPerNode: 0.5 },
  { ...FOREST, trees: 40 },
  { ...TABM, members: 2, width: 16, epochs: 5, batchSize: 64, learningRate: 0.01 },
])('$kind', (settings) => {
  test('learns, scores prepared rows as it does raw ones, and ignores the labels of other rows', async () => {
    const prepared = structuredClone(prepare(source, settings.kind));
    const predictor = await fit(prepared, { labels, trainRows }, settings, 1);
    const scores = marginsOfRows(predictor, prepared, heldOut);
    const positives = labels.subarray(1000).filter(Boolean).length / 500;
    const errorOfGuessing = Math.min(positives, 1 - positives);
    expect(1 - accuracy(scores, labels, heldOut)).toBeLessThan(0.75 * errorOfGuessing);
    expect(scores).toEqual(margins(predictor, source).subarray(1000));
    expect(await train(settings, { labels: labels.slice().fill(1, 1000), trainRows })).toEqual(predictor);
    expect(await train(settings, { trainRows }, source, 2)).not.toEqual(predictor);
  });

  test.each([
    ['with high values', [0, 1, 1]],
    ['with low values', [1, 0, 1]],
    ['apart', [0, 0, 1]],
  ])('learns that missing values belong %s', async (_, classes) => {
    const table = oneColumn(Array.from(range(0, 300), (row) => [-1, 1, NaN][row % 3]));
    const targets = { labels: Uint8Array.from(range(0, 300), (row) => classes[row % 3]) };
    const scores = margins(await train(settings, targets, table), oneColumn([-1, 1, NaN, Infinity, -Infinity]));
    expect(Array.from(scores, (margin) => Number(margin > 0))).toEqual([...classes, 1, 1]);
  });

  test('follows weights', async () => {
    const table = oneColumn(range(0, 400).fill(0));
    const half = Uint8Array.from(range(0, 400), (row) => row % 2);
    const weights = Float32Array.from(half, (label) => (label ? 4 : 1));
    expect(probability(margins(await train(settings, { labels: half, weights }, table), table)[0])).toBeCloseTo(0.8, 1);
  });

  test('lets a cancel message arrive', async () => {
    const controller = new AbortController();
    const progress = () => setTimeout(() => controller.abort());
    const long = { ...settings, rounds: 1e6, trees: 1e6, epochs: 1e6 };
    const running = train(long, {}, source, 1, { signal: controller.signal, progress });
    await expect(running).rejects.toMatchObject({ name: 'AbortError' });
  });
});

describe('boosting', () => {
  const stump = { ...BOOSTING, rounds: 1, maxDepth: 1, learningRate: 1 };
  const table = oneColumn(range(0, 40));
  const targets = { labels: new Uint8Array(40).fill(1, 30) };

  test('a leaf is the Newton step, within its limits', async () => {
    const trees = await train(stump, targets, table);
    const hessian = 0.25 * 0.75;
    expect(trees.threshold[0]).toBe(29.5);
    expect(trees.bias).toBeCloseTo(Math.log(1 / 3), 6);
    expect(trees.value[1]).toBeCloseTo(-7.5 / (30 * hessian + 1), 5);
    expect(trees.value[2]).toBeCloseTo(7.5 / (10 * hessian + 1), 5);
    expect([...trees.cover]).toEqual([40, 30, 10]);
    expect([...(await train({ ...stump, maxDeltaStep: 0.5 }, targets, table)).value]).toEqual([0, -0.5, 0.5]);
    expect((await train({ ...stump, minChildWeight: 14.5 * hessian }, targets, table)).cover[2]).toBe(15);
  });

  test('grows leaf by leaf up to a number of leaves', async () => {
    const trees = await train({ ...BOOSTING, rounds: 5, maxDepth: 20, maxLeaves: 12, columnsPerTree: 1 });
    expect([...trees.roots]).toEqual([0, 23, 46, 69, 92]);
    expect(depthOf(trees)).toBeGreaterThan(4);
  });

  test('stops early at the round with the lowest validation loss', async () => {
    const settings = { ...BOOSTING_PRESETS.xgboost, rounds: 300 };
    const stopped = await train({ ...settings, patience: 10 }, { trainRows, validationRows: heldOut });
    const rounds = stopped.roots.length;
    const loss = async (count) =>
      margins(await train({ ...settings, rounds: count }, { trainRows }), source)
        .subarray(1000)
        .reduce((sum, margin, i) => sum - Math.log(probability(labels[1000 + i] ? margin : -margin)), 0);
    expect(stopped).toEqual(await train({ ...settings, rounds }, { trainRows }));
    for (const other of [rounds - 1, rounds + 1, rounds + 10])
      expect(await loss(other)).toBeGreaterThan(await loss(rounds));
  });

  test.each(Object.entries(BOOSTING_PRESETS))('the %s preset stays finite with one class', async (_, preset) => {
    const scores = margins(await train(preset, { labels: new Uint8Array(40) }, table), table);
    expect(scores.every((margin) => margin < -5 && Number.isFinite(margin))).toBe(true);
  });
});

test('a tree without bootstrap recalls every row', async () => {
  const tree = await train({ ...FOREST, trees: 1, bootstrap: false });
  expect(accuracy(margins(tree, source), labels, range(0, 1500))).toBe(1);
});

test('bad settings and empty training sets get a message', async () => {
  await expect(train({ ...BOOSTING, rounds: 0.5 })).rejects.toThrow(/rounds is 0.5. Use a whole number of at least 1/);
  await expect(train({ ...TABM, dropout: NaN })).rejects.toThrow(/dropout/);
  await expect(train(FOREST, { trainRows: range(0, 0) })).rejects.toThrow(/nothing to learn from/);
});

test("the portable exp and log agree with the engine's", () => {
  for (let x = -50; x < 50; x += 0.37) {
    expect(exp(x) / Math.exp(x)).toBeCloseTo(1, 7);
    expect(log(Math.exp(x))).toBeCloseTo(x, 9);
  }
});

test('the compiled kernels are current', () => {
  expect(() => execFileSync(process.execPath, ['scripts/kernels.mjs', '--check'])).not.toThrow();
});
