import { type Table, tableOf } from '../table.ts';

export interface Diagnosis {
  handle: string;
  frames: number;
  /** The share of all frames. */
  unlabeled: number;
  /** Each cluster's share of the labeled frames. */
  shares: number[];
  absent: number[];
  /** Clusters that occur, but in under 5 % of the labeled frames. */
  rare: number[];
  /** Over 90 %. */
  dominant: number[];
}

export function diagnoseClusters(handle: string, labels: ArrayLike<number>, clusters: number): Diagnosis {
  const counts = new Array<number>(clusters).fill(0);
  let labeled = 0;
  for (let frame = 0; frame < labels.length; frame++) {
    if (!(labels[frame] >= 0)) continue;
    counts[labels[frame]]++;
    labeled++;
  }
  const shares = counts.map((count) => count / labeled);
  const where = (holds: (share: number) => boolean) => [...shares.keys()].filter((cluster) => holds(shares[cluster]));
  return {
    handle,
    frames: labels.length,
    unlabeled: (labels.length - labeled) / labels.length,
    shares,
    absent: where((share) => !(share > 0)),
    rare: where((share) => share > 0 && share < 0.05),
    dominant: where((share) => share > 0.9),
  };
}

export function diagnosticsTable(diagnoses: readonly Diagnosis[], name = 'cluster_diagnostics'): Table {
  return tableOf(name, diagnoses, [
    ['handle', ({ handle }) => handle],
    ['frames', ({ frames }) => frames],
    ['share_unlabeled', ({ unlabeled }) => unlabeled],
    ['clusters_absent', ({ absent }) => absent.join(' ')],
    ['clusters_under_5_percent', ({ rare }) => rare.join(' ')],
    ['clusters_over_90_percent', ({ dominant }) => dominant.join(' ')],
  ]);
}
