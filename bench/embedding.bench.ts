// UMAP and HDBSCAN on generated spectra, in seconds of one core. Trustworthiness is against Hellinger distances over
// every column, so it includes what the projection loses.
import { UMAP } from 'umap-js';
import { fitProjection, hellingerRoots, project } from '../src/core/embedding/projection.ts';
import { pickRows, sampleIndices } from '../src/core/embedding/sample.ts';
import { spectraSource, trustworthiness } from '../src/core/embedding/spectra.fixtures.ts';
import { embed, fitMap, placeOnMap } from '../src/core/embedding/umap.ts';
import { findClusters } from '../src/core/hdbscan/hdbscan.ts';
import { assignClusters, softMembership } from '../src/core/hdbscan/membership.ts';
import { adjustedRand, plantedPoints } from '../src/core/hdbscan/points.fixtures.ts';
import { emptyRows, rowAt } from '../src/core/mapping/rows.ts';
import { similarSearch } from '../src/core/mapping/similar.ts';
import { vote } from '../src/core/mapping/voting.ts';
import { seededRandom } from '../src/core/random.ts';
import { heading, report } from './report.ts';

const [HOUR, COLUMNS, BEHAVIORS] = [108_000, 500, 12];

async function timed<T>(work: () => T | Promise<T>): Promise<[T, number]> {
  const began = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(began);
  return [result, (user + system) / 1e6];
}

async function reported<T>(name: string, work: () => T | Promise<T>, atMost?: number): Promise<[T, number]> {
  const [result, value] = await timed(work);
  report({ name, value, unit: 's', atMost });
  return [result, value];
}

async function mapHours() {
  heading('An hour at 30 fps: 108,000 spectra of 500 values');
  const next = spectraSource(COLUMNS, BEHAVIORS);
  const { spectra, labels } = next(HOUR);
  const [vectors, projecting] = await reported('project', () => project(fitProjection(spectra), spectra));
  const [{ map, points, sample }, embedding] = await reported('fit 15,000 and place the rest', () => embed(vectors));
  const [clustering, finding] = await reported('cluster', () => findClusters(points));
  report({ name: 'together', value: projecting + embedding + finding, unit: 's', atMost: 20 });
  report({ name: 'adjusted Rand, planted behaviors', value: adjustedRand(clustering.labels, labels), atLeast: 0.95 });
  const fitted = new Set(sample);
  const placed = sampleIndices(HOUR, 3500, 1).filter((row) => !fitted.has(row));
  for (const [name, rows] of Object.entries({ fitted: sample.filter((_, i) => i % 5 === 0), placed })) {
    const roots = hellingerRoots(pickRows(spectra, rows));
    const value = trustworthiness(roots, pickRows(points, rows), sampleIndices(rows.length, 100));
    report({ name: `trustworthiness, ${name} frames`, value, atLeast: 0.9 });
  }
  await reported('vote', () =>
    vote([{ annotated: map.points, labels: sample.map((row) => labels[row]), target: points }], BEHAVIORS),
  );
  await reported(
    'more like this',
    () => similarSearch(vectors, { start: 0, end: 45 }, { fps: 30 }).add('hour', vectors),
    1,
  );

  heading('Sixteen hours, each a copy of that one, all held');
  const all = emptyRows(16 * HOUR, vectors.width);
  for (let hour = 0; hour < 16; hour++) all.values.set(vectors.values, hour * vectors.values.length);
  const [everyPoint] = await reported('place', () => placeOnMap(map, all));
  const some = await findClusters(pickRows(everyPoint, sampleIndices(all.count, 60_000)));
  await reported('assign to clusters', () => assignClusters(some, everyPoint));
  report({ name: 'peak memory', value: process.resourceUsage().maxRSS / 1024, unit: 'MB', atMost: 2000 });
}

async function clusterMany() {
  heading('HDBSCAN of 200,000 points');
  const { points } = plantedPoints(200_000, 0);
  const [clustering] = await reported('cluster', () => findClusters(points), 5);
  await reported('soft membership', () => softMembership(clustering));
  await reported(
    'cluster, on a grid of ties and duplicates',
    () => findClusters({ ...points, values: points.values.map(Math.round) }),
    5,
  );
}

async function besideUmapJs() {
  heading('Beside umap-js: the same 2,000 vectors, 15 neighbors, 200 epochs');
  const { spectra } = spectraSource(COLUMNS, BEHAVIORS)(2000);
  const vectors = project(fitProjection(spectra), spectra);
  const lists = Array.from({ length: vectors.count }, (_, row) => Array.from(rowAt(vectors, row)));
  const peer = new UMAP({ nNeighbors: 15, minDist: 0, nEpochs: 200, random: seededRandom(0) });
  const [ours, ourTime] = await timed(() => fitMap(vectors, { neighbors: 15, epochs: 200 }));
  const [theirs, theirTime] = await timed(() => peer.fit(lists));
  const detail = `${ourTime.toFixed(2)} s, umap-js ${theirTime.toFixed(2)} s`;
  report({ name: 'faster by', value: theirTime / ourTime, unit: '×', atLeast: 2, detail });
  const [own, other] = [ours.points.values, Float32Array.from(theirs.flat())].map((values) =>
    trustworthiness(hellingerRoots(spectra), { ...ours.points, values }, sampleIndices(vectors.count, 200)),
  );
  report({ name: 'trustworthiness', value: own, atLeast: 0.9, detail: `umap-js ${other.toFixed(3)}` });
}

await besideUmapJs();
await clusterMany();
await mapHours();
