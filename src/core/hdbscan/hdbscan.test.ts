import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pickRows } from '../embedding/sample.ts';
import { emptyRows, rowAt } from '../mapping/rows.ts';
import { bestLabels } from '../mapping/scores.ts';
import { seededRandom, shuffle } from '../random.ts';
import { defaultMinClusterSize, findClusters } from './hdbscan.ts';
import { assignClusters, softMembership } from './membership.ts';
import { adjustedRand, plantedPoints, REFERENCE_CASES } from './points.fixtures.ts';

const reference = JSON.parse(readFileSync(new URL('reference.fixtures.json', import.meta.url), 'utf8'));
const pointsOf = (list) => ({ count: list.length, width: 2, values: Float32Array.from(list.flat()) });
const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);

test.each(Object.keys(REFERENCE_CASES))('finds the clusters that scikit-learn does: %s', async (name) => {
  const { labels, strengths } = await findClusters(...REFERENCE_CASES[name]);
  const expected = [...reference[name].labels].map((letter) => letter.charCodeAt(0) - 65);
  expect(adjustedRand(labels, expected)).toBeGreaterThan(0.98);
  expect(sumOf(strengths) / labels.length).toBeCloseTo(reference[name].meanStrength, 1);
});

test('recovers planted clusters, largest first, and puts further points into them', async () => {
  const [own, further] = [plantedPoints(4000, 8, 0.01), plantedPoints(1000, 9, 0.01)];
  const clustering = await findClusters(own.points, { minClusterSize: 300 });
  expect(adjustedRand(clustering.labels, own.labels)).toBeGreaterThan(0.95);
  const sizes = [0, 1, 2, 3, 4].map((cluster) => clustering.labels.filter((label) => label === cluster).length);
  expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));

  const stored = structuredClone(clustering);
  expect(adjustedRand(assignClusters(stored, further.points).labels, further.labels)).toBeGreaterThan(0.95);
  expect(assignClusters(stored, own.points)).toEqual({ labels: clustering.labels, strengths: clustering.strengths });
  expect([
    ...assignClusters(
      stored,
      pointsOf([
        [90, 90],
        [NaN, NaN],
      ]),
    ).labels,
  ]).toEqual([-1, -1]);
});

test('soft membership peaks at the own cluster, sums to the strength, and leans noise toward what is near', async () => {
  const clustering = await findClusters(...REFERENCE_CASES.plain);
  const membership = softMembership(clustering);
  const { labels, strengths } = clustering;
  expect(bestLabels(membership).map((best, row) => (labels[row] < 0 ? -1 : best))).toEqual(labels);
  expect(
    labels.some((label, row) => label >= 0 && Math.abs(sumOf(rowAt(membership, row)) - strengths[row]) > 1e-5),
  ).toBe(false);

  const outside = softMembership(
    clustering,
    pointsOf([
      [40, 0],
      [NaN, 0],
    ]),
  );
  expect(sumOf(rowAt(outside, 0))).toBeLessThan(0.05);
  expect(bestLabels(outside)[0]).toBe(assignClusters(clustering, pointsOf([[11, 0]])).labels[0]);
  expect(rowAt(outside, 1).every(Number.isNaN)).toBe(true);
});

test('a cluster of nearly everything is taken apart, unless excess of mass is asked for', async () => {
  const line = (from, count) => Array.from({ length: count }, (_, i) => [from + i, 0]);
  const points = pointsOf([...[0, 100.5, 201, 301.5].flatMap((from) => line(from, 100)), ...line(1000, 50)]);
  const count = async (selection) => (await findClusters(points, { minSamples: 1, selection })).count;
  expect([await count(undefined), await count('eom')]).toEqual([5, 2]);
});

test('the order of tied points decides nothing', async () => {
  const [points, settings] = REFERENCE_CASES['ties and duplicates'];
  const order = shuffle([...Array(points.count).keys()], seededRandom(1));
  const fine = { ...settings, minClusterSize: 8 };
  const [plain, shuffled] = [await findClusters(points, fine), await findClusters(pickRows(points, order), fine)];
  expect(
    adjustedRand(
      order.map((row) => plain.labels[row]),
      shuffled.labels,
    ),
  ).toBe(1);
});

test('piles of equal points stay whole, and points without a place are in no cluster', async () => {
  const clustering = await findClusters(pointsOf([...Array(90).fill([0, 0]), ...Array(60).fill([5, 5]), [NaN, NaN]]));
  expect([...clustering.labels]).toEqual([...Array(90).fill(0), ...Array(60).fill(1), -1]);
  expect(softMembership(clustering).values[0]).toBeCloseTo(1);
});

test.each([0, 1, 4, 100])('%i equal points have no clusters', async (count) => {
  const clustering = await findClusters(emptyRows(count, 2));
  expect(clustering.count).toBe(0);
  expect([...assignClusters(clustering, emptyRows(1, 2)).labels]).toEqual([-1]);
});

test('settings scale with the map, and bad ones are refused', async () => {
  expect([100, 10_000, 1e6].map(defaultMinClusterSize)).toEqual([20, 200, 500]);
  await expect(findClusters(emptyRows(9, 2), { minClusterSize: 1 })).rejects.toThrow('minimum cluster size');
});
