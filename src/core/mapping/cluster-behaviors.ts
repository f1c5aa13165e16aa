import { emptyRows, rowAt, type Rows } from './rows.ts';
import { normalize } from './scores.ts';

/**
 * A row per cluster, of the share of each label's frames that it holds, scaled to sum to 1. So a rare behavior is not
 * outvoted by a common one. A cluster without labeled frames has zeros. -1 is no cluster, or no label.
 */
export function clusterWeights(
  clusters: ArrayLike<number>,
  labels: ArrayLike<number>,
  clusterCount: number,
  labelCount: number,
): Rows {
  const [frames, totals] = [new Float64Array(clusterCount * labelCount), new Float64Array(labelCount)];
  for (let i = 0; i < labels.length; i++) {
    if (labels[i] < 0) continue;
    totals[labels[i]]++;
    if (clusters[i] >= 0) frames[clusters[i] * labelCount + labels[i]]++;
  }
  const weights = emptyRows(clusterCount, labelCount);
  frames.forEach((count, at) => (weights.values[at] = count && count / totals[at % labelCount]));
  for (let cluster = 0; cluster < clusterCount; cluster++) normalize(rowAt(weights, cluster));
  return weights;
}

/** Each frame's score for each label: its membership of the clusters times their weights. */
export function scoreByClusters(membership: Rows, weights: Rows): Rows {
  const { width } = weights;
  const scores = emptyRows(membership.count, width);
  for (let row = 0; row < membership.count; row++) {
    for (let cluster = 0; cluster < weights.count; cluster++) {
      const share = membership.values[row * weights.count + cluster];
      for (let i = 0; i < width; i++) scores.values[row * width + i] += share * weights.values[cluster * width + i];
    }
  }
  return scores;
}
