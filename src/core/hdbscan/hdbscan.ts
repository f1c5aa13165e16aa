import { PointTree } from '../embedding/point-tree.ts';
import { checkWhole, withDefaults } from '../embedding/settings.ts';
import { InputError } from '../errors.ts';
import type { Job } from '../job.ts';
import { pacer } from '../learn/learner.ts';
import type { Rows } from '../mapping/rows.ts';
import { condense, type Hierarchy } from './hierarchy.ts';
import { selectBranches, type Selection } from './selection.ts';
import { spanningTree } from './spanning-tree.ts';

export interface HdbscanSettings {
  /** Unless set, `defaultMinClusterSize`. */
  minClusterSize?: number;
  /** A point is as dense as the circle around it that holds so many, itself among them. */
  minSamples: number;
  /** Clusters nearer to each other than this stay together. */
  epsilon: number;
  selection: Selection;
}

export const DEFAULT_HDBSCAN: HdbscanSettings = { minSamples: 5, epsilon: 0, selection: 'auto' };

/** 500, or less on a small map. UMAP leaves clumps of a few dozen points, which must not pass for clusters. */
export function defaultMinClusterSize(count: number): number {
  return Math.max(5, Math.min(500, Math.round(2 * Math.sqrt(count))));
}

export interface Assignment {
  /** Each point's cluster, or -1 for none. */
  labels: Int32Array;
  /** 1 in the heart of the cluster, less toward its edge, and 0 outside any. */
  strengths: Float32Array;
}

/** Plain data, so that it can be stored or sent to a worker. */
export interface Clustering extends Assignment, Hierarchy {
  settings: Required<HdbscanSettings>;
  /** Of clusters. Cluster 0 is the largest. */
  count: number;
  points: Rows;
  /** Each cluster's branch, and the distance within which a point belongs to it fully. */
  clusters: { branch: number; heart: number }[];
  /** Each branch's cluster, or -1 for those above the clusters. */
  branchLabels: Int32Array;
}

/** The clusters of points that join the given branches at the given distances. */
export function assignmentOf(
  { clusters, branchLabels }: Pick<Clustering, 'clusters' | 'branchLabels'>,
  { branchOf, levels }: Pick<Hierarchy, 'branchOf' | 'levels'>,
): Assignment {
  const labels = branchOf.map((branch) => (branch < 0 ? -1 : branchLabels[branch]));
  const strengths = new Float32Array(labels.length);
  labels.forEach((label, row) => {
    if (label >= 0) strengths[row] = Math.min(1, clusters[label].heart / levels[row]);
  });
  return { labels, strengths };
}

function describeClusters({ branches, branchOf, levels }: Hierarchy, selected: number[]) {
  const branchLabels = new Int32Array(branches.length).fill(-1);
  selected.forEach((branch, label) => (branchLabels[branch] = label));
  for (let branch = branches.length - 2; branch >= 0; branch--) {
    if (branchLabels[branch] < 0) branchLabels[branch] = branchLabels[branches[branch].parent];
  }
  // A pile of equal points forms at 0, beside which all others would have no strength, so the next distance is taken.
  const clusters = selected.map((branch) => ({ branch, heart: branches[branch].formed || branches[branch].ended }));
  branchOf.forEach((branch, row) => {
    const cluster = clusters[branchLabels[branch]];
    if (cluster?.branch === branch && levels[row] > 0) cluster.heart = Math.min(cluster.heart, levels[row]);
  });
  return { clusters, branchLabels };
}

function settingsFor(count: number, given: Partial<HdbscanSettings>): Required<HdbscanSettings> {
  const {
    minClusterSize = defaultMinClusterSize(count),
    minSamples,
    epsilon,
    selection,
  } = withDefaults(DEFAULT_HDBSCAN, given);
  checkWhole('minimum cluster size', minClusterSize, 2);
  checkWhole('minimum number of samples', minSamples, 1);
  if (!(epsilon >= 0)) throw new InputError(`Epsilon must be 0 or more, not ${epsilon}.`);
  return { minClusterSize, minSamples, epsilon, selection };
}

/** HDBSCAN of points on a map. A point with a NaN is in no cluster. */
export async function findClusters(
  points: Rows,
  given: Partial<HdbscanSettings> = {},
  job: Job = {},
): Promise<Clustering> {
  const tree = new PointTree(points);
  const settings = settingsFor(tree.count, given);
  const pace = pacer(job, 'Finding clusters');
  const edges = await spanningTree(tree, settings.minSamples, (fraction) => pace(0.8 * fraction));
  await pace(0.8);
  const hierarchy = condense(edges, points.count, settings.minClusterSize);
  const described = describeClusters(hierarchy, selectBranches(hierarchy, settings.selection, settings.epsilon));
  const count = described.clusters.length;
  return { settings, count, points, ...hierarchy, ...described, ...assignmentOf(described, hierarchy) };
}
