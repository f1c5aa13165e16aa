import type { Rows } from '../mapping/rows.ts';
import type { Nearest } from './nearest.ts';
import { knownRows } from './sample.ts';

const LEAF_SIZE = 16;

/**
 * A k-d tree of points on a map. Node 1 is the root, node n has children 2n and 2n + 1, and the nodes from `firstLeaf`
 * on are leaves. The points are kept in the tree's order, in slots.
 */
export class PointTree {
  readonly count: number;
  /** The row that each slot came from. */
  readonly rows: Int32Array;
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  readonly firstLeaf: number;
  /** Each node's slots. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** Each node's left, right, bottom and top. */
  private readonly boxes: Float64Array;

  /** Holds the given `rows` of `points`, or all those with a place. */
  constructor(points: Rows, rows: Int32Array = knownRows(points)) {
    this.count = rows.length;
    this.rows = rows.slice();
    this.xs = new Float64Array(rows.length).map((_, slot) => points.values[2 * rows[slot]]);
    this.ys = new Float64Array(rows.length).map((_, slot) => points.values[2 * rows[slot] + 1]);
    this.firstLeaf = 1;
    while (this.firstLeaf * LEAF_SIZE < rows.length) this.firstLeaf *= 2;
    this.starts = new Int32Array(2 * this.firstLeaf);
    this.ends = new Int32Array(2 * this.firstLeaf);
    this.boxes = new Float64Array(8 * this.firstLeaf);
    this.build(1, 0, rows.length);
  }

  private build(node: number, start: number, end: number): void {
    const { xs, ys } = this;
    let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
    for (let slot = start; slot < end; slot++) {
      left = Math.min(left, xs[slot]);
      right = Math.max(right, xs[slot]);
      bottom = Math.min(bottom, ys[slot]);
      top = Math.max(top, ys[slot]);
    }
    this.boxes.set([left, right, bottom, top], 4 * node);
    this.starts[node] = start;
    this.ends[node] = end;
    if (node >= this.firstLeaf) return;
    const middle = (start + end) >> 1;
    this.partition(right - left > top - bottom ? xs : ys, start, end - 1, middle);
    this.build(2 * node, start, middle);
    this.build(2 * node + 1, middle, end);
  }

  /** Quickselect: no key before `middle` ends up above a key from it on. */
  private partition(keys: Float64Array, low: number, high: number, middle: number): void {
    while (low < high) {
      const pivot = keys[middle];
      let i = low;
      let j = high;
      while (i <= j) {
        while (keys[i] < pivot) i++;
        while (keys[j] > pivot) j--;
        if (i <= j) this.swap(i++, j--);
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
  }

  private swap(i: number, j: number): void {
    const { xs, ys, rows } = this;
    const x = xs[i];
    const y = ys[i];
    const row = rows[i];
    xs[i] = xs[j];
    ys[i] = ys[j];
    rows[i] = rows[j];
    xs[j] = x;
    ys[j] = y;
    rows[j] = row;
  }

  /** The squared distance to a node's box. */
  gap(node: number, x: number, y: number): number {
    const { boxes } = this;
    const at = 4 * node;
    const dx = x < boxes[at] ? boxes[at] - x : x > boxes[at + 1] ? x - boxes[at + 1] : 0;
    const dy = y < boxes[at + 2] ? boxes[at + 2] - y : y > boxes[at + 3] ? y - boxes[at + 3] : 0;
    return dx * dx + dy * dy;
  }

  /** Fills `nearest`, which must be no larger than the tree, with rows. */
  search(x: number, y: number, nearest: Nearest): void {
    nearest.clear();
    this.visit(1, x, y, nearest);
  }

  private visit(node: number, x: number, y: number, nearest: Nearest): void {
    if (node >= this.firstLeaf) {
      for (let slot = this.starts[node]; slot < this.ends[node]; slot++) {
        const dx = this.xs[slot] - x;
        const dy = this.ys[slot] - y;
        if (dx * dx + dy * dy < nearest.bound) nearest.offer(this.rows[slot], dx * dx + dy * dy);
      }
      return;
    }
    const left = this.gap(2 * node, x, y);
    const right = this.gap(2 * node + 1, x, y);
    const first = left <= right ? 2 * node : 2 * node + 1;
    if (Math.min(left, right) < nearest.bound) this.visit(first, x, y, nearest);
    if (Math.max(left, right) < nearest.bound) this.visit(first ^ 1, x, y, nearest);
  }
}
