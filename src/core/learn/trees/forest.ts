import type { Job } from '../../job.ts';
import { type Random, seededRandom } from '../../random.ts';
import { pacer, rowsToFit, type Targets } from '../learner.ts';
import type { BinnedRows } from './bins.ts';
import { EnsembleBuilder, type TreeEnsemble } from './ensemble.ts';

export interface ForestSettings {
  kind: 'forest';
  trees: number;
  /** 0 for no limit. */
  maxDepth: number;
  /** The share of columns tried at each split; 0 for the square root of their number. */
  columnsPerNode: number;
  /** Whether each tree learns from its own draw of the rows, with replacement. */
  bootstrap: boolean;
}

/** The defaults of scikit-learn's RandomForestClassifier. */
export const FOREST: ForestSettings = { kind: 'forest', trees: 100, maxDepth: 0, columnsPerNode: 0, bootstrap: true };

/** Finds splits by Gini impurity. Most nodes of a deep tree hold few rows, so it visits only the bins they use. */
class Splitter {
  /** The rows of the tree being grown, each node's together, with their labels and weights beside them. */
  readonly rows: Int32Array;
  readonly labels: Uint8Array;
  readonly weights: Float64Array;
  private readonly sums = new Float64Array(2 * 256);
  private readonly usedBins = new Int32Array(256 / 32);
  /** The best split so far. */
  score = 0;
  column = -1;
  lastLeft = 0;
  missingRight = 0;

  constructor(rows: number) {
    this.rows = new Int32Array(rows);
    this.labels = new Uint8Array(rows);
    this.weights = new Float64Array(rows);
  }

  /** Keeps the column's best split if it beats the best so far. Returns false if the column is constant here. */
  tryColumn(column: number, codes: Uint8Array, start: number, end: number, total: number, positive: number): boolean {
    const { rows, labels, weights, sums, usedBins } = this;
    if (end - start > 256) {
      for (let i = start; i < end; i++) sums[2 * codes[rows[i]] + labels[i]] += weights[i];
      for (let bin = 0; bin < 256; bin++) if (sums[2 * bin] + sums[2 * bin + 1] > 0) usedBins[bin >> 5] |= 1 << bin;
    } else {
      for (let i = start; i < end; i++) {
        const bin = codes[rows[i]];
        sums[2 * bin + labels[i]] += weights[i];
        usedBins[bin >> 5] |= 1 << bin;
      }
    }
    const missing = sums[0] + sums[1];
    const missingPositive = sums[1];
    let left = 0;
    let leftPositive = 0;
    let previous = -1;
    let varies = false;
    for (let word = 0; word < usedBins.length; word++) {
      for (let bits = usedBins[word]; bits !== 0; bits &= bits - 1) {
        const bin = 32 * word + 31 - Math.clz32(bits & -bits);
        if (previous >= 0) {
          varies = true;
          const lastLeft = previous && (previous + bin - 1) >> 1;
          if (this.improves(left, leftPositive, total, positive)) {
            this.keep(column, lastLeft, missing === 0 && 2 * left < total ? 1 : 0);
          }
          if (
            missing > 0 &&
            previous > 0 &&
            this.improves(left - missing, leftPositive - missingPositive, total, positive)
          ) {
            this.keep(column, lastLeft, 1);
          }
        }
        left += sums[2 * bin] + sums[2 * bin + 1];
        leftPositive += sums[2 * bin + 1];
        sums[2 * bin] = sums[2 * bin + 1] = 0;
        previous = bin;
      }
      usedBins[word] = 0;
    }
    return varies;
  }

  /** Moves the rows that the best split sends left to the front, and returns where the others start. */
  partition(codes: Uint8Array, start: number, end: number): number {
    const { rows, labels, weights, lastLeft, missingRight } = this;
    let middle = start;
    for (let i = start; i < end; i++) {
      const row = rows[i];
      if (codes[row] === 0 ? missingRight : codes[row] > lastLeft) continue;
      const label = labels[i];
      const weight = weights[i];
      rows[i] = rows[middle];
      labels[i] = labels[middle];
      weights[i] = weights[middle];
      rows[middle] = row;
      labels[middle] = label;
      weights[middle++] = weight;
    }
    return middle;
  }

  /** With two classes, the lowest Gini impurity is the highest sum over both sides of positive² / weight. */
  private improves(left: number, leftPositive: number, total: number, positive: number): boolean {
    const right = total - left;
    const rightPositive = positive - leftPositive;
    const scaled = leftPositive * leftPositive * right + rightPositive * rightPositive * left;
    if (scaled <= this.score * left * right || left <= 0 || right <= 0) return false;
    this.score = scaled / (left * right);
    return true;
  }

  private keep(column: number, lastLeft: number, missingRight: number): void {
    this.column = column;
    this.lastLeft = lastLeft;
    this.missingRight = missingRight;
  }
}

function growTree(
  trees: EnsembleBuilder,
  data: BinnedRows,
  splitter: Splitter,
  rowCount: number,
  settings: ForestSettings,
  random: Random,
): void {
  const columns = new Int32Array(data.columns).map((_, column) => column);
  const wanted = Math.max(1, Math.floor(settings.columnsPerNode * data.columns || Math.sqrt(data.columns)));
  const open = [{ node: trees.addRoot(), start: 0, end: rowCount, depth: 0 }];
  for (let next = open.pop(); next; next = open.pop()) {
    const { node, start, end, depth } = next;
    let total = 0;
    let positive = 0;
    for (let i = start; i < end; i++) {
      total += splitter.weights[i];
      positive += splitter.weights[i] * splitter.labels[i];
    }
    splitter.column = -1;
    splitter.score = 0;
    if (positive > 0 && positive < total && depth < (settings.maxDepth || Infinity)) {
      for (let drawn = 0, tried = 0; drawn < columns.length && tried < wanted; drawn++) {
        const pick = drawn + Math.floor(random() * (columns.length - drawn));
        const column = columns[pick];
        columns[pick] = columns[drawn];
        columns[drawn] = column;
        if (splitter.tryColumn(column, data.codes[column], start, end, total, positive)) tried++;
      }
    }
    const { column, lastLeft, missingRight } = splitter;
    if (column < 0) {
      trees.setLeaf(node, total > 0 ? positive / total / settings.trees : 0, total || 1);
      continue;
    }
    const middle = splitter.partition(data.codes[column], start, end);
    const left = trees.split(node, column, data.edges[column * data.bins + lastLeft], missingRight);
    open.push({ node: left + 1, start: middle, end, depth: depth + 1 });
    open.push({ node: left, start, end: middle, depth: depth + 1 });
  }
}

export async function fitForest(
  data: BinnedRows,
  targets: Targets,
  settings: ForestSettings,
  seed: number,
  job: Job,
): Promise<TreeEnsemble> {
  const random = seededRandom(seed);
  const pace = pacer(job, 'Growing trees');
  const rows = rowsToFit(targets);
  const draws = new Int32Array(rows.length);
  const splitter = new Splitter(rows.length);
  const trees = new EnsembleBuilder();
  for (let tree = 1; tree <= settings.trees; tree++) {
    draws.fill(settings.bootstrap ? 0 : 1);
    if (settings.bootstrap) for (let i = 0; i < rows.length; i++) draws[Math.floor(random() * rows.length)]++;
    let count = 0;
    rows.forEach((row, i) => {
      const weight = draws[i] * (targets.weights?.[row] ?? 1);
      if (weight <= 0) return;
      splitter.rows[count] = row;
      splitter.labels[count] = targets.labels[row];
      splitter.weights[count++] = weight;
    });
    growTree(trees, data, splitter, count, settings, random);
    await pace(tree / settings.trees);
  }
  return trees.build('vote', 0);
}
