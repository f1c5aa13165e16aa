import { beforeAll, expect, test } from 'vitest';
import { findClusters } from '../hdbscan/hdbscan.ts';
import { adjustedRand } from '../hdbscan/points.fixtures.ts';
import { emptyRows, rowAt } from '../mapping/rows.ts';
import { bestLabels } from '../mapping/scores.ts';
import { vote } from '../mapping/voting.ts';
import { fitCurve } from './forces.ts';
import { neighborGraph, supervise } from './graph.ts';
import { Nearest } from './nearest.ts';
import { neighborSearch } from './neighbors.ts';
import { fitProjection, hellingerRoots, project } from './projection.ts';
import { pickRows, sampleIndices } from './sample.ts';
import { spectraSource, trustworthiness } from './spectra.fixtures.ts';
import { embed, fitMap, placeOnMap } from './umap.ts';

const rowsOf = (list) => ({ count: list.length, width: list[0].length, values: Float32Array.from(list.flat()) });
const range = (count) => [...Array(count).keys()];
const gap = (rows, a, b) => Math.hypot(...rowAt(rows, a).map((value, i) => value - rowAt(rows, b)[i]));

const { spectra, labels } = spectraSource(100, 4)(2000);
const vectors = project(fitProjection(spectra), spectra);
const few = pickRows(vectors, range(200));
let embedding;
beforeAll(async () => void (embedding = await embed(vectors, { sampleSize: 1000, epochs: 200 })));

test('distances between vectors are Hellinger distances, whatever the spectra sum to', () => {
  const [p, q] = [
    [1, 2, 3, 0],
    [40, 0, 10, 50],
  ];
  const own = rowsOf([p, q, [0, 0, 0, 0], [1, NaN, 1, 1]]);
  const projected = project(fitProjection(own), own);
  expect(gap(projected, 0, 1)).toBeCloseTo(Math.sqrt(1 - (Math.sqrt(40) + Math.sqrt(30)) / Math.sqrt(600)), 6);
  expect([2, 3].map((row) => rowAt(projected, row).every(Number.isFinite))).toEqual([true, false]);
});

test('the search finds nearly all true neighbors among a fraction of the rows', () => {
  const [search, nearest] = [neighborSearch(vectors), new Nearest(10)];
  const hits = range(20).flatMap((row) => {
    const gaps = range(vectors.count).map((other) => gap(vectors, row, other));
    const bound = gaps.toSorted((a, b) => a - b)[9];
    search(rowAt(vectors, row), nearest, 400);
    return [...nearest.rows].filter((other) => gaps[other] <= bound);
  });
  expect(hits.length).toBeGreaterThan(195);
});

test('the curve has the parameters that umap-learn publishes', () => {
  expect(fitCurve(0.1, 1)).toEqual({ a: expect.closeTo(1.577, 3), b: expect.closeTo(0.895, 3) });
  expect(fitCurve(0, 1)).toEqual({ a: expect.closeTo(1.933, 3), b: expect.closeTo(0.79, 2) });
});

test('a row links fully to its nearest neighbor, and its links sum to log2 of the neighbors', async () => {
  const { from, to, weights } = await neighborGraph(rowsOf([[0], [1], [3], [100]]), 3, {});
  const far = range(from.length).filter((link) => from[link] === 3 || to[link] === 3);
  expect(far.map((link) => [to[link], weights[link]])).toEqual([
    [2, 1],
    [1, expect.closeTo(Math.log2(3) - 1, 2)],
  ]);
});

test('labels weaken links, after which every row has a full link again', () => {
  const graph = { from: [0, 0, 0, 2], to: [1, 2, 3, 3], weights: Float32Array.of(1, 1, 1, 1) };
  const either = (a, b) => a + b - a * b;
  const expected = [1, either(Math.exp(-5), Math.exp(-4)), 1, 1];
  expect([...supervise(graph, [0, 0, 1, -1]).weights]).toEqual(expected.map((weight) => expect.closeTo(weight, 6)));
});

test('fitted and placed frames are trustworthy, and fall into the planted behaviors', async () => {
  const { points, sample } = embedding;
  const fitted = new Set(sample);
  for (const rows of [sample, range(vectors.count).filter((row) => !fitted.has(row))]) {
    const roots = hellingerRoots(pickRows(spectra, rows));
    // Knowing only each frame's behavior would score about 0.89.
    expect(trustworthiness(roots, pickRows(points, rows), sampleIndices(rows.length, 60))).toBeGreaterThan(0.97);
  }
  expect(adjustedRand((await findClusters(points)).labels, labels)).toBeGreaterThan(0.95);
});

test('a stored map places frames the same in any blocks, and its own frames where they are', async () => {
  const { map, points, sample } = embedding;
  const others = range(40).filter((row) => !sample.includes(row));
  expect(await placeOnMap(structuredClone(map), pickRows(vectors, others))).toEqual(pickRows(points, others));
  expect(await placeOnMap(map, map.vectors)).toEqual(map.points);
});

test('a seed gives one map', async () => {
  const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => fitMap(few, { seed, epochs: 20 })));
  expect(again.points).toEqual(first.points);
  expect(other.points).not.toEqual(first.points);
});

test('labels part frames that their spectra do not', async () => {
  const arbitrary = range(few.count).map((row) => row % 2);
  const agreement = async (labels) => {
    const { points } = await embed(few, { labels, neighbors: 15, sampleSize: 150, epochs: 200 });
    const voted = bestLabels(
      vote([{ annotated: points, labels: arbitrary, target: points }], 2, { weights: 'uniform' }),
    );
    return voted.filter((label, row) => label === arbitrary[row]).length / few.count;
  };
  expect(await agreement(undefined)).toBeLessThan(0.75);
  expect(await agreement(arbitrary)).toBeGreaterThan(0.9);
});

test('equal rows get a place, and missing ones none', async () => {
  const still = emptyRows(300, 4);
  still.values[5] = NaN;
  const { points } = await embed(still, { sampleSize: 200, epochs: 20 });
  expect(range(300).filter((row) => !rowAt(points, row).every(Number.isFinite))).toEqual([1]);
});

test('too few frames and bad settings are refused, and a fit can be cancelled', async () => {
  await expect(fitMap(emptyRows(2, 4))).rejects.toThrow('at least 3 frames');
  await expect(fitMap(few, { minDist: 2 })).rejects.toThrow('minimum distance');
  await expect(fitMap(emptyRows(5000, 1), { neighbors: 5000 })).rejects.toThrow('too many');
  const controller = new AbortController();
  const job = { signal: controller.signal, progress: (fraction) => fraction > 0.5 && controller.abort() };
  await expect(fitMap(few, { epochs: 20 }, job)).rejects.toMatchObject({ name: 'AbortError' });
});
