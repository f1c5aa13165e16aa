import { Nearest } from '../embedding/nearest.ts';
import { PointTree } from '../embedding/point-tree.ts';
import { isKnownRow, pickRows, sampleIndices } from '../embedding/sample.ts';
import { emptyRows, type Rows } from '../mapping/rows.ts';
import { assignmentOf, type Assignment, type Clustering } from './hdbscan.ts';
import type { Hierarchy } from './hierarchy.ts';

const MOST_EXEMPLARS = 24;

const trees = new WeakMap<Rows, PointTree>();

/** Where each point would join the hierarchy, through the neighbor that lets it in soonest. */
function locate(clustering: Clustering, points: Rows): Pick<Hierarchy, 'branchOf' | 'levels'> {
  if (points === clustering.points) return clustering;
  const branchOf = new Int32Array(points.count).fill(-1);
  const levels = new Float64Array(points.count).fill(NaN);
  if (clustering.count === 0) return { branchOf, levels };
  const { branches, settings } = clustering;
  const tree = trees.get(clustering.points) ?? new PointTree(clustering.points);
  trees.set(clustering.points, tree);
  const nearest = new Nearest(Math.min(2 * settings.minSamples, tree.count));
  const { rows, squares } = nearest;
  // The point is one of its own samples.
  const lastSample = Math.min(settings.minSamples - 1, tree.count) - 1;

  for (let row = 0; row < points.count; row++) {
    if (!isKnownRow(points, row)) continue;
    tree.search(points.values[2 * row], points.values[2 * row + 1], nearest);
    const core = lastSample < 0 ? 0 : squares[lastSample];
    let level = Infinity;
    let branch = -1;
    // A point that was clustered keeps its answer.
    for (let i = 0, end = squares[0] === 0 ? 1 : rows.length; i < end; i++) {
      const own = Math.max(Math.sqrt(Math.max(core, squares[i])), clustering.levels[rows[i]]);
      if (own >= level) continue;
      level = own;
      branch = clustering.branchOf[rows[i]];
    }
    while (level >= branches[branch].ended) branch = branches[branch].parent;
    branchOf[row] = branch;
    levels[row] = level;
  }
  return { branchOf, levels };
}

/** Puts further points into the clusters, which stay as they are. */
export function assignClusters(clustering: Clustering, points: Rows): Assignment {
  return assignmentOf(clustering, locate(clustering, points));
}

/** For each cluster, some of its points of full strength, as x, y, x, y… */
function exemplarsOf({ count, labels, strengths, points }: Clustering): Float32Array[] {
  const hearts = Array.from({ length: count }, (): number[] => []);
  strengths.forEach((strength, row) => strength === 1 && hearts[labels[row]].push(row));
  const some = (rows: number[]) => sampleIndices(rows.length, MOST_EXEMPLARS).map((i) => rows[i]);
  return hearts.map((rows) => pickRows(points, some(rows)).values);
}

/** The distance at which a branch and each cluster become one; 0 for the cluster that it is in. */
function meetingsOf({ branches, clusters, branchLabels }: Clustering, branch: number): Float64Array {
  return Float64Array.from(clusters, (cluster, label) => {
    if (branchLabels[branch] === label) return 0;
    let [a, b] = [branch, cluster.branch];
    while (a !== b) {
      if (a < b) a = branches[a].parent;
      else b = branches[b].parent;
    }
    return branches[a].formed;
  });
}

function distanceToNearest(xy: Float32Array, x: number, y: number): number {
  let least = Infinity;
  for (let at = 0; at < xy.length; at += 2) {
    const square = (xy[at] - x) * (xy[at] - x) + (xy[at + 1] - y) * (xy[at + 1] - y);
    if (square < least) least = square;
  }
  return Math.sqrt(least);
}

/**
 * How much each point belongs to each cluster: more the nearer it is to the cluster's heart, and the denser the way there.
 * A clustered point's row sums to its strength and peaks at its own cluster. A point without a place has NaNs.
 */
export function softMembership(clustering: Clustering, points: Rows = clustering.points): Rows {
  const { count, clusters, branchLabels } = clustering;
  const membership = emptyRows(points.count, count);
  if (count === 0) return membership;
  const { branchOf, levels } = locate(clustering, points);
  const exemplars = exemplarsOf(clustering);
  const meetings: Float64Array[] = [];
  const [distances, weights] = [new Float64Array(count), new Float64Array(count)];
  membership.values.fill(NaN);

  branchOf.forEach((branch, row) => {
    if (branch < 0) return;
    const meeting = (meetings[branch] ??= meetingsOf(clustering, branch));
    const level = Math.max(levels[row], 1e-12);
    let least = Infinity;
    for (let label = 0; label < count; label++) {
      distances[label] = distanceToNearest(exemplars[label], points.values[2 * row], points.values[2 * row + 1]);
      least = Math.min(least, distances[label]);
    }
    // The tail of a long cluster can be nearer to another's heart than to its own.
    if (branchLabels[branch] >= 0) distances[branchLabels[branch]] = least;
    let total = 0;
    let best = 0;
    for (let label = 0; label < count; label++) {
      weights[label] = 1 / (Math.max(level, meeting[label]) * Math.max(level, distances[label]));
      total += weights[label];
      if (weights[label] > weights[best]) best = label;
    }
    const scale = Math.min(1, clusters[best].heart / Math.max(level, meeting[best])) / total;
    for (let label = 0; label < count; label++) membership.values[row * count + label] = weights[label] * scale;
  });
  return membership;
}
