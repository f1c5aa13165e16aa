import { roundUp } from '../../kernels.ts';
import type { Random } from '../../random.ts';
import type { BinnedRows } from './bins.ts';
import type { BoostingSettings } from './boosting.ts';
import type { EnsembleBuilder } from './ensemble.ts';
import { BLOCK, INTEGER_TOTAL, readSplit } from './histogram.ts';
import { openWorkspace } from './workspace.ts';

/** What one unit of gradient and of hessian is worth in the integers of `pairs`. */
export interface Scales {
  gradient: number;
  hessian: number;
}

interface Leaf {
  node: number;
  depth: number;
  /** Its part of the rows that the tree learns from, and of those that only follow along to be scored. */
  learning: [start: number, end: number];
  following: [start: number, end: number];
  gradient: number;
  hessian: number;
  histogram?: number;
  split?: { slot: number; choice: number; gain: number };
}

/** Single-precision scores closer than this to the parent's are rounding, not gain. */
const NO_GAIN = 1e-6;

const sizeOf = ({ learning: [start, end] }: Leaf) => end - start;

/** Grows the trees of one boosting run. */
export class Grower {
  /** Hessian and gradient of each row, set by the caller before each tree. */
  readonly pairs: Int32Array;
  /** Set by the caller too: first the rows to learn from, then those to score as well. */
  readonly order: Int32Array;
  readonly release: () => void;
  private readonly data: BinnedRows;
  private readonly settings: BoostingSettings;
  private readonly random: Random;
  private readonly space;
  private readonly words: Int32Array;
  private readonly scores: Float32Array;
  private readonly stride: number;
  private readonly blocks: number;
  private readonly freeHistograms: number[];
  private columns: Int32Array = new Int32Array(0);
  private l2 = 0;
  private leastHessian = 1;

  constructor(data: BinnedRows, settings: BoostingSettings, columnCount: number, rowCount: number, random: Random) {
    this.data = data;
    this.settings = settings;
    this.random = random;
    this.stride = roundUp(data.rows, 16);
    this.blocks = Math.ceil(columnCount / BLOCK);
    const slots = this.blocks * BLOCK;
    const histograms = Math.min(settings.maxLeaves || settings.maxDepth, rowCount) + 2;
    const histogramBytes = 8 * slots * data.bins;
    this.space = openWorkspace({
      staging: BLOCK * this.stride,
      blocks: slots * this.stride,
      pairs: 8 * data.rows,
      order: 4 * rowCount,
      spare: 4 * rowCount,
      scores: 2 * 4 * slots,
      choices: 2 * 4 * slots,
      histograms: histograms * histogramBytes,
    });
    const { buffer, at, release } = this.space;
    this.release = release;
    this.words = new Int32Array(buffer);
    this.pairs = new Int32Array(buffer, at.pairs, 2 * data.rows);
    this.order = new Int32Array(buffer, at.order, rowCount);
    this.scores = new Float32Array(buffer, at.scores, 2 * slots);
    this.freeHistograms = Array.from({ length: histograms }, (_, i) => at.histograms + i * histogramBytes);
  }

  useColumns(columns: Int32Array): void {
    const { kernels, buffer, at } = this.space;
    const staging = new Uint8Array(buffer, at.staging, BLOCK * this.stride);
    this.columns = columns;
    for (let first = 0; first < columns.length; first += BLOCK) {
      for (let lane = 0; lane < BLOCK; lane++) {
        staging.set(this.data.codes[columns[Math.min(first + lane, columns.length - 1)]], lane * this.stride);
      }
      kernels.packBlock(at.staging, this.stride, at.blocks + first * this.stride);
    }
  }

  /** Adds a tree, learned from the first `learners` rows of `order`, to `trees` and its leaves to `margins`. */
  grow(trees: EnsembleBuilder, learners: number, scales: Scales, margins: Float64Array): void {
    const { maxLeaves, l2, minChildWeight, minLeafRows = 0 } = this.settings;
    this.l2 = l2 * scales.hessian;
    this.leastHessian = Math.min(
      INTEGER_TOTAL,
      Math.ceil(Math.max(1, minChildWeight * scales.hessian, (minLeafRows * INTEGER_TOTAL) / learners)),
    );
    const root: Leaf = {
      node: trees.addRoot(),
      depth: 0,
      learning: [0, learners],
      following: [learners, this.order.length],
      gradient: 0,
      hessian: 0,
    };
    for (let i = 0; i < learners; i++) {
      root.hessian += this.pairs[2 * this.order[i]];
      root.gradient += this.pairs[2 * this.order[i] + 1];
    }
    this.findSplits(root);

    // Without a limit on leaves the order is free, and depth first keeps the fewest histograms.
    const open = [root];
    for (let leaves = 1, leaf = open.pop(); leaf; leaf = open.pop()) {
      if (!leaf.split || leaves === maxLeaves) {
        this.close(leaf, trees, scales, margins);
        continue;
      }
      const [left, right] = this.divide(leaf, leaf.split, trees);
      const [small, large] = sizeOf(left) <= sizeOf(right) ? [left, right] : [right, left];
      large.histogram = leaf.histogram;
      leaves++;
      if (leaves !== maxLeaves && (this.maySplit(small) || this.maySplit(large))) this.findSplits(small, large);
      open.push(right, left);
      if (maxLeaves) open.sort((a, b) => (a.split?.gain ?? 0) - (b.split?.gain ?? 0));
    }
  }

  private maySplit(leaf: Leaf): boolean {
    return leaf.depth < this.settings.maxDepth && leaf.hessian >= 2 * this.leastHessian && sizeOf(leaf) > 1;
  }

  /** Counts one leaf's rows; its sibling, which holds their parent's histogram, gets the remainder. */
  private findSplits(counted: Leaf, sibling?: Leaf): void {
    const { kernels, at } = this.space;
    const { bins } = this.data;
    const histogram = (counted.histogram = this.freeHistograms.pop()!);
    const rows = at.order + 4 * counted.learning[0];
    const leaves = (sibling ? [counted, sibling] : [counted]).filter((leaf) => this.maySplit(leaf));
    // A block at a time, so that its histograms stay in the processor's nearest cache.
    for (let block = 0; block < this.blocks; block++) {
      const offset = block * bins * 64;
      const codes = at.blocks + block * BLOCK * this.stride;
      kernels.accumulate(codes, rows, sizeOf(counted), at.pairs, histogram + offset, bins);
      if (sibling) kernels.subtract(sibling.histogram! + offset, histogram + offset, bins);
      for (let i = 0; i < leaves.length; i++) {
        const { gradient, hessian, histogram: own } = leaves[i];
        const out = 4 * BLOCK * (i * this.blocks + block);
        kernels.scan(
          own! + offset,
          bins,
          gradient,
          hessian,
          this.l2,
          this.leastHessian,
          at.scores + out,
          at.choices + out,
        );
      }
    }
    leaves.forEach((leaf, i) => this.chooseSplit(leaf, i * this.blocks * BLOCK));
  }

  private chooseSplit(leaf: Leaf, firstScore: number): void {
    const count = this.columns.length;
    const unsplit = (leaf.gradient * leaf.gradient) / (leaf.hessian + this.l2);
    let best = unsplit * (1 + NO_GAIN);
    let bestSlot = -1;
    let wanted = Math.max(1, Math.round(count * this.settings.columnsPerNode));
    for (let slot = 0; slot < count; slot++) {
      if (wanted < count - slot && this.random() * (count - slot) >= wanted) continue;
      wanted--;
      if (this.scores[firstScore + slot] <= best) continue;
      best = this.scores[firstScore + slot];
      bestSlot = slot;
    }
    if (bestSlot < 0) return;
    const choice = this.words[this.space.at.choices / 4 + firstScore + bestSlot];
    leaf.split = { slot: bestSlot, choice, gain: best - unsplit };
  }

  private divide(leaf: Leaf, { slot, choice }: { slot: number; choice: number }, trees: EnsembleBuilder): Leaf[] {
    const { kernels, at } = this.space;
    const { bins, edges } = this.data;
    const lane = slot % BLOCK;
    const firstWord = leaf.histogram! / 4 + 2 * ((slot - lane) * bins + lane);
    const { lastLeft, missingRight, gradient, hessian } = readSplit(this.words, firstWord, bins, choice, leaf.hessian);
    const column = this.columns[slot];
    const threshold = edges[column * bins + lastLeft];
    const node = trees.split(leaf.node, column, threshold, missingRight);
    const codes = at.blocks + (slot - lane) * this.stride + lane;
    const [learning, following] = [leaf.learning, leaf.following].map(
      ([start, end]) =>
        start + kernels.partition(at.order + 4 * start, end - start, codes, lastLeft, missingRight, at.spare),
    );
    const depth = leaf.depth + 1;
    return [
      {
        node,
        depth,
        learning: [leaf.learning[0], learning],
        following: [leaf.following[0], following],
        gradient,
        hessian,
      },
      {
        node: node + 1,
        depth,
        learning: [learning, leaf.learning[1]],
        following: [following, leaf.following[1]],
        gradient: leaf.gradient - gradient,
        hessian: leaf.hessian - hessian,
      },
    ];
  }

  private close(leaf: Leaf, trees: EnsembleBuilder, scales: Scales, margins: Float64Array): void {
    const { learningRate, maxDeltaStep } = this.settings;
    const limit = maxDeltaStep || Infinity;
    const step = -(leaf.gradient / scales.gradient) / ((leaf.hessian + this.l2) / scales.hessian) || 0;
    const value = Math.fround(learningRate * Math.max(-limit, Math.min(limit, step)));
    trees.setLeaf(leaf.node, value, Math.max(1, sizeOf(leaf)));
    const { order } = this;
    for (const [start, end] of [leaf.learning, leaf.following]) {
      for (let i = start; i < end; i++) margins[order[i]] += value;
    }
    if (leaf.histogram !== undefined) this.freeHistograms.push(leaf.histogram);
  }
}
