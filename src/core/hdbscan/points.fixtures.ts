import { emptyRows, type Rows } from '../mapping/rows.ts';
import { randomNormal, seededRandom } from '../random.ts';
import type { HdbscanSettings } from './hdbscan.ts';

/** Four blobs of unlike density, two of them close together, inside a ring, over a `noise` share of scattered points. */
export function plantedPoints(count: number, seed: number, noise = 0.05) {
  const random = seededRandom(seed);
  const blobs = [
    [-4, 0, 0.7],
    [4, 3, 0.4],
    [3, -4, 0.15],
    [4.5, -4, 0.15],
  ];
  const points = emptyRows(count, 2);
  const labels = new Int32Array(count).map(() => (random() < noise ? -1 : Math.floor(5 * random())));
  labels.forEach((label, row) => {
    const angle = 2 * Math.PI * random();
    const [x, y, spread] = blobs[label] ?? [11 * Math.cos(angle), 11 * Math.sin(angle), 0.15];
    const around = (center: number) => (label < 0 ? 30 * random() - 15 : center + spread * randomNormal(random));
    points.values.set([around(x), around(y)], 2 * row);
  });
  return { points, labels };
}

const planted = (seed: number, noise?: number) => plantedPoints(2000, seed, noise).points;
const onGrid = (points: Rows) => ({ ...points, values: points.values.map((value) => Math.round(value * 16) / 16) });

/** What bench/embedding.record.ts runs scikit-learn on, to write reference.fixtures.json. */
export const REFERENCE_CASES: Record<string, [Rows, Partial<HdbscanSettings>]> = {
  plain: [planted(1), { minClusterSize: 100 }],
  'small clusters': [planted(2, 0.3), { minClusterSize: 15 }],
  'single linkage': [planted(3, 0.2), { minClusterSize: 10, minSamples: 1 }],
  'many samples': [planted(4, 0.3), { minClusterSize: 50, minSamples: 30 }],
  epsilon: [planted(5), { minClusterSize: 20, epsilon: 1.2 }],
  leaves: [planted(6), { minClusterSize: 40, minSamples: 2, selection: 'leaf' }],
  'ties and duplicates': [onGrid(planted(7)), { minClusterSize: 60 }],
};

/** Noise counts as one more cluster. */
export function adjustedRand(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const pairs = (keyOf: (row: number) => unknown) => {
    const counts = new Map<unknown, number>();
    for (let row = 0; row < a.length; row++) counts.set(keyOf(row), (counts.get(keyOf(row)) ?? 0) + 1);
    return [...counts.values()].reduce((sum, count) => sum + (count * (count - 1)) / 2, 0);
  };
  const [inA, inB, inBoth] = [pairs((row) => a[row]), pairs((row) => b[row]), pairs((row) => `${a[row]} ${b[row]}`)];
  const byChance = (inA * inB) / pairs(() => 0);
  return (inBoth - byChance) / ((inA + inB) / 2 - byChance);
}
