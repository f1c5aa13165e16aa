import type { Job } from '../job.ts';
import { pacer } from '../learn/learner.ts';
import { exp, log } from '../learn/trees/portable-math.ts';
import { rowAt, type Rows } from '../mapping/rows.ts';
import { Nearest } from './nearest.ts';
import { neighborSearch } from './neighbors.ts';

/** Each pair of neighbors once, with a weight of at most 1. */
export interface Graph {
  from: Int32Array;
  to: Int32Array;
  weights: Float32Array;
}

/** Rows compared for each neighbor wanted. */
const EFFORT = 40;

const [UNLIKE, UNLABELED] = [exp(-5), exp(-1)];

/** What is left of a link between two labels, of which -1 is unknown. */
export function labelFactor(a: number, b: number): number {
  if (a < 0 || b < 0) return UNLABELED;
  return a === b ? 1 : UNLIKE;
}

/** Weights that are 1 up to the nearest distinct neighbor, and then fall at the rate that makes them sum to `total`. */
function weigh(distances: Float64Array, total: number, weights: Float32Array): void {
  const first = distances.find((distance) => distance > 0) ?? 0;
  const mean = distances.reduce((sum, distance) => sum + distance, 0) / distances.length;
  const steepest = mean > 0 ? 1000 / mean : 0;
  // The sum is convex in the rate, so Newton's method climbs from 0 without overshooting.
  for (let rate = 0, step = 0; step < 40; step++) {
    let sum = 0;
    let slope = 0;
    for (let i = 0; i < distances.length; i++) {
      const beyond = Math.max(0, distances[i] - first);
      const weight = (weights[i] = exp(-beyond * rate));
      sum += weight;
      slope += beyond * weight;
    }
    if (sum - total < 1e-3 || slope === 0 || rate === steepest) return;
    rate = Math.min(steepest, rate + (sum - total) / slope);
  }
}

const either = (a: number, b: number) => a + b - a * b;

/** Joins the two directions of each link. Every row has `degree` neighbors. */
function symmetric(neighbors: Int32Array, strengths: Float32Array, degree: number): Graph {
  const [from, to] = [new Int32Array(neighbors.length), new Int32Array(neighbors.length)];
  const weights = new Float32Array(neighbors.length);
  let count = 0;
  for (let link = 0; link < neighbors.length; link++) {
    const row = Math.floor(link / degree);
    const other = neighbors[link];
    const end = (other + 1) * degree;
    let back = other * degree;
    while (back < end && neighbors[back] !== row) back++;
    if (back < end && other < row) continue;
    from[count] = row;
    to[count] = other;
    weights[count++] = either(strengths[link], back < end ? strengths[back] : 0);
  }
  return { from: from.subarray(0, count), to: to.subarray(0, count), weights: weights.subarray(0, count) };
}

/** UMAP's fuzzy graph. As is usual, a row counts as one of its own `neighbors`. */
export async function neighborGraph(vectors: Rows, neighbors: number, job: Job): Promise<Graph> {
  const size = Math.min(neighbors, vectors.count);
  const degree = size - 1;
  const pace = pacer(job, 'Finding similar frames');
  const search = neighborSearch(vectors);
  const [nearest, distances] = [new Nearest(size), new Float64Array(degree)];
  const others = new Int32Array(vectors.count * degree);
  const strengths = new Float32Array(others.length);
  const total = log(size) / Math.LN2;
  for (let row = 0; row < vectors.count; row++) {
    if (row % 1024 === 0) await pace(row / vectors.count);
    search(rowAt(vectors, row), nearest, Math.max(2000, EFFORT * size));
    for (let i = 0, kept = 0; kept < degree; i++) {
      if (nearest.rows[i] === row) continue;
      others[row * degree + kept] = nearest.rows[i];
      distances[kept++] = Math.sqrt(nearest.squares[i]);
    }
    weigh(distances, total, strengths.subarray(row * degree, (row + 1) * degree));
  }
  return symmetric(others, strengths, degree);
}

/** Weakens links between unlike labels, then gives every row a strongest link of 1 again. */
export function supervise({ from, to, weights }: Graph, labels: ArrayLike<number>): Graph {
  const weakened = weights.map((weight, link) => weight * labelFactor(labels[from[link]], labels[to[link]]));
  const strongest = new Float32Array(labels.length);
  weakened.forEach((weight, link) => {
    strongest[from[link]] = Math.max(strongest[from[link]], weight);
    strongest[to[link]] = Math.max(strongest[to[link]], weight);
  });
  return {
    from,
    to,
    weights: weakened.map((weight, link) => either(weight / strongest[from[link]], weight / strongest[to[link]])),
  };
}
