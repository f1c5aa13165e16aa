import { Groups } from './groups.ts';
import type { Edges } from './spanning-tree.ts';

/** A candidate cluster. It exists for distances from `formed` up to `ended`, where it meets another. */
export interface Branch {
  /** Always later in the list; -1 for the root. */
  parent: number;
  formed: number;
  ended: number;
}

/** HDBSCAN's condensed tree. */
export interface Hierarchy {
  branches: Branch[];
  /** The first branch that each row belongs to, or -1 for a row without a place. */
  branchOf: Int32Array;
  /** The distance at which it joins that branch. */
  levels: Float64Array;
}

/** The edges in order of length, in batches of equal length. */
function* batchesOf({ lengths }: Edges): Generator<Int32Array> {
  const order = new Int32Array(lengths.length).map((_, edge) => edge).sort((a, b) => lengths[a] - lengths[b]);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && lengths[order[end]] === lengths[order[start]]) end++;
    yield order.subarray(start, end);
  }
}

/**
 * Joins points from the shortest edge to the longest. Edges of one length are taken together, so the order of the points
 * decides nothing, and a pile of equal points is never split.
 */
export function condense(edges: Edges, count: number, minClusterSize: number): Hierarchy {
  const branches: Branch[] = [];
  const branchOf = new Int32Array(count).fill(-1);
  const levels = new Float64Array(count).fill(NaN);
  const groups = new Groups(count);
  /** For a group that is large enough, its branch. */
  const current = new Int32Array(count).fill(-1);
  /** The members of a small group form a ring. */
  const next = new Int32Array(count).map((_, row) => row);

  function absorb(small: number, branch: number, level: number): void {
    for (let row = small; branchOf[row] < 0; row = next[row]) {
      branchOf[row] = branch;
      levels[row] = level;
    }
  }

  function merge(whole: number, parts: number[], level: number): void {
    if (groups.sizes[whole] < minClusterSize) {
      for (const part of parts) [next[whole], next[part]] = [next[part], next[whole]];
      return;
    }
    const large = parts.map((part) => current[part]).filter((branch) => branch >= 0);
    const branch = large.length === 1 ? large[0] : branches.push({ parent: -1, formed: level, ended: Infinity }) - 1;
    if (large.length > 1) for (const child of large) Object.assign(branches[child], { parent: branch, ended: level });
    for (const part of parts) if (current[part] < 0) absorb(part, branch, level);
    current[whole] = branch;
  }

  for (const batch of batchesOf(edges)) {
    const touched = new Set<number>();
    for (const edge of batch) touched.add(groups.find(edges.from[edge])).add(groups.find(edges.to[edge]));
    for (const edge of batch) groups.join(groups.find(edges.from[edge]), groups.find(edges.to[edge]));
    const wholes = new Map<number, number[]>();
    for (const part of touched) {
      const whole = groups.find(part);
      const parts = wholes.get(whole) ?? [];
      parts.push(part);
      wholes.set(whole, parts);
    }
    for (const [whole, parts] of wholes) merge(whole, parts, edges.lengths[batch[0]]);
  }
  return { branches, branchOf, levels };
}
