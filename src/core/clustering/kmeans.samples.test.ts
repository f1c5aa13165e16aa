import { readFileSync } from 'node:fs';
import { polygonArea } from 'd3-polygon';
import { expect, test } from 'vitest';
import { median } from '../stats/quantile.ts';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { fitClusters, labelFrames } from './kmeans.ts';
import { columnNames } from './model.ts';

const read = (name) => readFileSync(sharedPath('methods/openfield/plus_maze', name), 'utf8');

/** Gaps filled for five frames, then a mean of three. */
function cleaned(values) {
  const filled = values.map((value, i) => {
    const before = values.findLastIndex((own, j) => j <= i && !Number.isNaN(own));
    if (before < 0 || before === i || i - before > 5) return value;
    const after = values.findIndex((own, j) => j > i && !Number.isNaN(own));
    return values[before] + (after < 0 ? 0 : ((values[after] - values[before]) * (i - before)) / (after - before));
  });
  return filled.map((value, i) => (filled[i - 1] + value + filled[i + 1]) / 3);
}

/** The reference's features file has only every second frame, so its three features are made again here. */
function mazeFeatures() {
  const [, parts, , ...rows] = read('EPM_15.csv')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const [tl, br, body, neck, ...corners] = ['tl', 'br', 'bodycentre', 'neck', 'hipr', 'hipl', 'bcl', 'bcr'].map(
    (name) => {
      const at = parts.indexOf(name);
      return [0, 1].map((axis) => cleaned(rows.map((row) => (+row[at + 2] >= 0.9 ? +row[at + axis] : NaN))));
    },
  );
  const place = (values) => median(values.filter(Number.isFinite));
  const scale = 0.655 / Math.hypot(...tl.map((values, axis) => place(values) - place(br[axis])));
  const distance = (a, i, b, j) => scale * Math.hypot(a[0][i] - b[0][j], a[1][i] - b[1][j]);
  return [
    rows.map((_, i) => 25 * distance(body, i, body, i - 1)),
    rows.map((_, i) => distance(neck, i, body, i)),
    rows.map((_, i) => scale ** 2 * Math.abs(polygonArea(corners.map(([x, y]) => [x[i], y[i]])))),
  ];
}

test.skipIf(!hasSharedData)('k-means on a real plus maze agrees with scikit-learn', async () => {
  const expected = JSON.parse(read('kmeans.json'));
  const { features, offsets } = JSON.parse(read('case.json')).kmeans;
  const columns = mazeFeatures();
  const model = await fitClusters([{ handle: 'maze', load: () => columns }], features, {
    clusters: 5,
    offsets,
    normalize: 'global',
  });
  expect(columnNames(model)).toEqual(expected.columns);
  features.forEach((name, i) => expect(model.sds[i] / expected.feature_sd[name]).toBeCloseTo(1, 6));
  const { labels } = labelFrames({ ...model, centroids: expected.centroids }, columns);
  expect([...labels]).toEqual(expected.labels.map((label) => label ?? -1));
  // The best of scikit-learn's own mini-batch runs was 1.18 times its best full run.
  expect(labelFrames(model, columns).inertia / expected.best_inertia).toBeLessThan(1.18);
});
