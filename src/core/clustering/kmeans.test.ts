import { expect, test } from 'vitest';
import { encodeCentroids, parseCentroids } from '../../formats/boutline/centroids.ts';
import { diagnoseClusters } from './diagnostics.ts';
import { simulatedFeatures } from './features.fixtures.ts';
import { fitClusters, labelFrames } from './kmeans.ts';

const sourcesOf = (...recordings) => recordings.map((columns, i) => ({ handle: `r${i}`, load: () => columns }));
const names = ['speed_a', 'speed_b', 'angle'];

test('labels and inertia are those of a plain search, and survive saving', async () => {
  const columns = simulatedFeatures(0, 3, 10_500);
  columns[1][500] = NaN;
  const options = {
    clusters: 7,
    offsets: [-3, 0, 1],
    normalize: 'global',
    featureWeights: { speed: 2 },
    chunkSize: 999,
  };
  const fitted = await fitClusters(sourcesOf(columns), names, options);
  expect(await fitClusters(sourcesOf(columns), names, options)).toEqual(fitted);
  const model = parseCentroids(encodeCentroids(fitted), 'centroids.json');
  expect(model.weights).toEqual([2, 2, 1]);
  let inertia = 0;
  const expected = Array.from(columns[0], (_, frame) => {
    const row = columns.flatMap((own, i) =>
      options.offsets.map((o) => (own[frame + o] / model.sds[i]) * model.weights[i]),
    );
    if (row.some(Number.isNaN)) return -1;
    const distances = model.centroids.map((center) => row.reduce((sum, value, i) => sum + (value - center[i]) ** 2, 0));
    inertia += Math.min(...distances);
    return distances.indexOf(Math.min(...distances));
  });
  const found = labelFrames(model, columns);
  expect([...found.labels]).toEqual(expected);
  expect(expected.filter((label) => label < 0)).toHaveLength(7);
  expect(found.inertia / inertia).toBeCloseTo(1, 5);
});

test('a cluster that only one recording has is found, far from zero too', async () => {
  const recordings = [0, 10, 20].map((level) => [Float64Array.from({ length: 4000 }, (_, i) => 1e5 + level + (i % 2))]);
  const { centroids } = await fitClusters(sourcesOf(...recordings), ['x'], { clusters: 3, offsets: [0] });
  expect(centroids.map(([x]) => Math.round(10 * (x - 1e5))).sort((a, b) => a - b)).toEqual([5, 105, 205]);
});

test('normalizing each recording alone takes out its scale', async () => {
  const small = simulatedFeatures(0, 3, 600);
  const large = small.map((column) => column.map((value) => 8 * value));
  const model = await fitClusters(sourcesOf(small, large), names, {
    clusters: 4,
    offsets: [0],
    normalize: 'recording',
  });
  expect(labelFrames(model, large).labels).toEqual(labelFrames(model, small).labels);
});

test('a filled row weighs its observed share, and an empty one has no label', async () => {
  const columns = [
    [0, 0, 0, 7, NaN],
    [1, 2, 9, NaN, NaN],
  ];
  const model = await fitClusters(sourcesOf(columns), ['a', 'b'], {
    clusters: 1,
    offsets: [0],
    missing: 'impute_weight',
  });
  expect(model.medians).toEqual([0, 2]);
  expect(model.centroids[0]).toEqual([expect.closeTo(1, 5), expect.closeTo(13 / 3.5, 5)]);
  expect([...labelFrames(model, columns).labels]).toEqual([0, 0, 0, 0, -1]);
});

test('what cannot be clustered is explained', async () => {
  const fit = (column, options = {}, job = {}) => fitClusters(sourcesOf([column]), ['speed'], options, job);
  await expect(fit([1, 2, 3])).rejects.toThrow('Only 0 frames');
  await expect(fit([NaN])).rejects.toThrow('“speed” has no value');
  await expect(fit([1], { featureWeights: { sped: 2 } })).rejects.toThrow('nearest is “speed”');
  await expect(fit([1], {}, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' });
  const model = await fit([1, 1], { clusters: 2, offsets: [0] });
  expect(() => parseCentroids(encodeCentroids({ ...model, centroids: [[1, 2]] }), 'c.json')).toThrow(
    'c.json: centroid 0',
  );
});

test('diagnostics name absent, rare and dominant clusters', () => {
  const labels = [...Array(24).fill(2), 0, ...Array(25).fill(-1)];
  expect(diagnoseClusters('r', labels, 3)).toMatchObject({ unlabeled: 0.5, absent: [1], rare: [0], dominant: [2] });
});
