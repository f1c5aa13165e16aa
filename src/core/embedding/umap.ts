import { InputError } from '../errors.ts';
import { partOf, type Job } from '../job.ts';
import { pacer } from '../learn/learner.ts';
import { emptyRows, rowAt, type Rows } from '../mapping/rows.ts';
import { fitCurve } from './forces.ts';
import { labelFactor, neighborGraph, supervise } from './graph.ts';
import { layOut, startingPoints } from './layout.ts';
import { Nearest } from './nearest.ts';
import { neighborSearch, type NeighborSearch } from './neighbors.ts';
import { isKnownRow, knownRows, pickRows, sampleIndices } from './sample.ts';
import { checkMapSize, umapSettings, type UmapSettings } from './settings.ts';

export { DEFAULT_UMAP, type UmapSettings } from './settings.ts';

/** One per row, with -1 for unlabeled. They draw like rows together and unlike rows apart. */
interface Labeled {
  labels?: ArrayLike<number>;
}

export type UmapOptions = Partial<UmapSettings> & Labeled;

/** Plain data, so that it can be stored or sent to a worker. */
export interface FittedMap {
  settings: UmapSettings;
  vectors: Rows;
  /** An (x, y) for each vector. */
  points: Rows;
  labels?: Int32Array;
}

async function fitRows(all: Rows, rows: Int32Array, options: UmapOptions, job: Job): Promise<FittedMap> {
  const settings = umapSettings(options);
  const { neighbors, minDist, spread, seed, epochs = rows.length > 5000 ? 200 : 500 } = settings;
  checkMapSize(rows.length, neighbors);
  const vectors = pickRows(all, rows);
  const given = options.labels;
  const labels = given && rows.map((row) => given[row]);
  const graph = await neighborGraph(vectors, neighbors, partOf(job, 0, 0.3));
  const points = startingPoints(vectors, seed);
  const curve = fitCurve(minDist, spread);
  await layOut(points, labels ? supervise(graph, labels) : graph, { curve, epochs, seed }, partOf(job, 0.3, 1));
  return { settings, vectors, points, labels };
}

/** UMAP in two dimensions, by Euclidean distance, of every row that has no NaN. */
export function fitMap(vectors: Rows, options: UmapOptions = {}, job: Job = {}): Promise<FittedMap> {
  return fitRows(vectors, knownRows(vectors), options, job);
}

const PLACING_NEIGHBORS = 10;
const PLACING_EFFORT = 800;
const PLACING_STEPS = 3;

const searches = new WeakMap<Rows, NeighborSearch>();

/**
 * Goes from the strongest neighbor to a weighted mean of them all. Those far away on the map count for little, so a frame
 * with neighbors in two clusters lands in one and not in the gap.
 */
function settle({ points, settings }: FittedMap, rows: Int32Array, weights: Float64Array, out: Float32Array): void {
  const xy = points.values;
  const reach = (settings.spread * settings.spread) / 4;
  let strongest = 0;
  for (let i = 1; i < rows.length; i++) if (weights[i] > weights[strongest]) strongest = i;
  let x = xy[2 * rows[strongest]];
  let y = xy[2 * rows[strongest] + 1];
  for (let step = 0; step < PLACING_STEPS; step++) {
    let sumX = 0;
    let sumY = 0;
    let total = 0;
    for (let i = 0; i < rows.length; i++) {
      const dx = xy[2 * rows[i]] - x;
      const dy = xy[2 * rows[i] + 1] - y;
      const weight = weights[i] / (reach + dx * dx + dy * dy);
      sumX += weight * dx;
      sumY += weight * dy;
      total += weight;
    }
    x += sumX / total;
    y += sumY / total;
  }
  out[0] = x;
  out[1] = y;
}

/** A point for each row, among its neighbors on the map. It depends on no other row, so any blocks give the same. */
export async function placeOnMap(
  map: FittedMap,
  vectors: Rows,
  { labels }: Labeled = {},
  job: Job = {},
): Promise<Rows> {
  if (vectors.width !== map.vectors.width) {
    throw new InputError(`The map has ${map.vectors.width} dimensions, but these frames have ${vectors.width}.`);
  }
  const search = searches.get(map.vectors) ?? neighborSearch(map.vectors);
  searches.set(map.vectors, search);
  const nearest = new Nearest(Math.min(PLACING_NEIGHBORS, map.settings.neighbors, map.vectors.count));
  const weights = new Float64Array(nearest.rows.length);
  const points = emptyRows(vectors.count, 2);
  points.values.fill(NaN);
  const pace = pacer(job, 'Placing frames on the map');
  for (let row = 0; row < vectors.count; row++) {
    if (row % 8192 === 0) await pace(row / vectors.count);
    if (!isKnownRow(vectors, row)) continue;
    search(rowAt(vectors, row), nearest, PLACING_EFFORT);
    for (let i = 0; i < weights.length; i++) {
      const factor = labels && map.labels ? labelFactor(labels[row], map.labels[nearest.rows[i]]) : 1;
      weights[i] = factor / (nearest.squares[i] + 1e-20);
    }
    settle(map, nearest.rows, weights, rowAt(points, row));
  }
  return points;
}

export interface Embedding {
  map: FittedMap;
  /** For every row; NaN where the row has a NaN. */
  points: Rows;
  /** The rows that were fitted. */
  sample: Int32Array;
}

/** Fits a map on at most `sampleSize` rows, and places the others on it. */
export async function embed(vectors: Rows, options: UmapOptions = {}, job: Job = {}): Promise<Embedding> {
  const { sampleSize, seed } = umapSettings(options);
  const known = knownRows(vectors);
  const sample = sampleIndices(known.length, sampleSize, seed).map((i) => known[i]);
  // Fitting a row takes about thirty times as long as placing one.
  const fitShare = sample.length / (sample.length + vectors.count / 30);
  const map = await fitRows(vectors, sample, options, partOf(job, 0, fitShare));
  const points = await placeOnMap(map, vectors, options, partOf(job, fitShare, 1));
  sample.forEach((row, i) => points.values.set(rowAt(map.points, i), 2 * row));
  return { map, points, sample };
}
