import { Nearest } from '../embedding/nearest.ts';
import type { PointTree } from '../embedding/point-tree.ts';
import { Groups } from './groups.ts';

/** Between rows. */
export interface Edges {
  from: Int32Array;
  to: Int32Array;
  lengths: Float64Array;
}

/** For each slot, the squared radius that holds `minSamples` points, itself among them. */
function coreSquares(tree: PointTree, minSamples: number): Float64Array {
  const nearest = new Nearest(Math.min(minSamples, tree.count));
  return tree.xs.map((x, slot) => {
    tree.search(x, tree.ys[slot], nearest);
    return nearest.bound;
  });
}

/** For each node, `combine` over the values of its slots. */
function summarize(tree: PointTree, values: ArrayLike<number>, combine: (a: number, b: number) => number) {
  const nodes = new Float64Array(2 * tree.firstLeaf);
  for (let node = nodes.length - 1; node >= tree.firstLeaf; node--) {
    let value = values[tree.starts[node]];
    for (let slot = tree.starts[node] + 1; slot < tree.ends[node]; slot++) value = combine(value, values[slot]);
    nodes[node] = value;
  }
  for (let node = tree.firstLeaf - 1; node > 0; node--) nodes[node] = combine(nodes[2 * node], nodes[2 * node + 1]);
  return nodes;
}

/**
 * The minimum spanning tree under mutual reachability: the greatest of two points' distance and their core distances.
 * In each of Borůvka's rounds, every group takes its shortest edge to another. Lengths are squared until the end.
 */
export async function spanningTree(
  tree: PointTree,
  minSamples: number,
  pace: (fraction: number) => Promise<void>,
): Promise<Edges> {
  const { count, xs, ys, firstLeaf, starts, ends } = tree;
  await pace(0);
  const cores = coreSquares(tree, minSamples);
  const leastCores = summarize(tree, cores, Math.min);
  const groups = new Groups(count);
  const groupOf = new Int32Array(count);
  /** The group that has all of a node, or -1. */
  let owners = new Float64Array(0);
  /** No edge out of a slot's group is shorter. Groups only grow, so this holds in later rounds too. */
  const floors = cores.slice();
  const best = { from: new Int32Array(count), to: new Int32Array(count), squares: new Float64Array(count) };

  function improve(node: number, slot: number): void {
    const group = groupOf[slot];
    if (owners[node] === group || leastCores[node] >= best.squares[group]) return;
    const x = xs[slot];
    const y = ys[slot];
    if (node < firstLeaf) {
      const left = tree.gap(2 * node, x, y);
      const right = tree.gap(2 * node + 1, x, y);
      const first = left <= right ? 2 * node : 2 * node + 1;
      if (Math.min(left, right) < best.squares[group]) improve(first, slot);
      if (Math.max(left, right, floors[slot]) < best.squares[group]) improve(first ^ 1, slot);
      return;
    }
    for (let other = starts[node]; other < ends[node]; other++) {
      if (groupOf[other] === group) continue;
      const dx = xs[other] - x;
      const dy = ys[other] - y;
      const square = Math.max(dx * dx + dy * dy, cores[slot], cores[other]);
      if (square >= best.squares[group]) continue;
      best.squares[group] = square;
      best.from[group] = slot;
      best.to[group] = other;
    }
  }

  const needed = Math.max(0, count - 1);
  const edges = { from: new Int32Array(needed), to: new Int32Array(needed), lengths: new Float64Array(needed) };
  for (let found = 0; found < needed;) {
    await pace(1 - Math.log(count - found) / Math.log(count));
    for (let slot = 0; slot < count; slot++) groupOf[slot] = groups.find(slot);
    owners = summarize(tree, groupOf, (a, b) => (a === b ? a : -1));
    best.squares.fill(Infinity);
    for (let slot = 0; slot < count; slot++) {
      if (floors[slot] >= best.squares[groupOf[slot]]) continue;
      improve(1, slot);
      floors[slot] = best.squares[groupOf[slot]];
    }
    for (let group = 0; group < count; group++) {
      if (groupOf[group] !== group) continue;
      const a = groups.find(best.from[group]);
      const b = groups.find(best.to[group]);
      // Only edges of equal length can close a loop, so it does not matter which is left out.
      if (a === b) continue;
      groups.join(a, b);
      edges.from[found] = tree.rows[best.from[group]];
      edges.to[found] = tree.rows[best.to[group]];
      edges.lengths[found++] = Math.sqrt(best.squares[group]);
    }
  }
  return edges;
}
