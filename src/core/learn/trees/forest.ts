import type { Job } from '../../job.ts';
import { type Random, seededRandom } from '../../random.ts';
import { pacer, rowsToFit, type Targets } from '../learner.ts';
import type { BinnedRows } from './bins.ts';
import { EnsembleBuilder, type TreeEnsemble } from './ensemble.ts';
import { BLOCK, INTEGER_TOTAL, readSplit, type Split } from './histogram.ts';
import { openWorkspace } from './workspace.ts';

export interface ForestSettings {
  kind: 'forest';
  trees: number;
  /** 0 for no limit. */
  maxDepth: number;
  /** The share of columns tried at each split; 0 for the square root of their number. */
  columnsPerNode: number;
  /** Whether each tree learns from its own draw of the rows, with replacement. */
  bootstrap: boolean;
  /** The least weight of rows in a leaf. */
  minLeafWeight?: number;
}

/** The defaults of scikit-learn's RandomForestClassifier. */
export const FOREST: ForestSettings = { kind: 'forest', trees: 100, maxDepth: 0, columnsPerNode: 0, bootstrap: true };

/** A node's part of the rows, their weight, and the weight of the positive ones. */
interface Part {
  node: number;
  depth: number;
  start: number;
  end: number;
  total: number;
  positive: number;
}

/** Copies the codes of some rows in 8 columns into a block. One pass over all 8 lets their cache misses overlap. */
function gather(columns: Uint8Array[], rows: Int32Array, start: number, end: number, block: Int32Array): void {
  const [a, b, c, d, e, f, g, h] = columns;
  for (let i = start; i < end; i++) {
    const row = rows[i];
    block[2 * row] = a[row] | (b[row] << 8) | (c[row] << 16) | (d[row] << 24);
    block[2 * row + 1] = e[row] | (f[row] << 8) | (g[row] << 16) | (h[row] << 24);
  }
}

/**
 * With two classes, the lowest Gini impurity is the highest sum over both sides of positive² / weight. That is
 * boosting's score with the weight as hessian and the positive weight as gradient, so the same kernels serve.
 */
function openForest(data: BinnedRows, settings: ForestSettings, random: Random) {
  const { bins, codes } = data;
  const { kernels, buffer, at, release } = openWorkspace({
    block: BLOCK * data.rows,
    pairs: 8 * data.rows,
    rows: 4 * data.rows,
    spare: 4 * data.rows,
    histogram: 8 * BLOCK * bins,
    scores: 4 * BLOCK,
    choices: 4 * BLOCK,
  });
  const words = new Int32Array(buffer);
  const block = new Int32Array(buffer, at.block, 2 * data.rows);
  const pairs = new Int32Array(buffer, at.pairs, 2 * data.rows);
  const rows = new Int32Array(buffer, at.rows, data.rows);
  const scores = new Float32Array(buffer, at.scores, BLOCK);
  const columns = new Int32Array(data.columns).map((_, column) => column);
  const wanted = Math.max(1, Math.floor(settings.columnsPerNode * data.columns || Math.sqrt(data.columns)));
  const lanes = new Array<Uint8Array>(BLOCK).fill(codes[0]);

  /** Columns that are constant in this node do not count as tried. */
  function bestSplit({ start, end, total, positive }: Part, lightest: number) {
    let best: { score: number; column: number; split: Split } | undefined;
    for (let drawn = 0, tried = 0; drawn < columns.length && tried < wanted;) {
      const count = Math.min(BLOCK, columns.length - drawn, wanted - tried);
      for (let lane = 0; lane < count; lane++) {
        const pick = drawn + lane + Math.floor(random() * (columns.length - drawn - lane));
        const column = columns[pick];
        columns[pick] = columns[drawn + lane];
        columns[drawn + lane] = column;
        lanes[lane] = codes[column];
      }
      gather(lanes, rows, start, end, block);
      kernels.accumulate(at.block, at.rows + 4 * start, end - start, at.pairs, at.histogram, bins);
      kernels.scan(at.histogram, bins, positive, total, 0, lightest, at.scores, at.choices);
      let top = 0;
      for (let lane = 0; lane < count; lane++) {
        if (scores[lane] > 0) tried++;
        if (scores[lane] > scores[top]) top = lane;
      }
      if (scores[top] > (best?.score ?? 0)) {
        const split = readSplit(words, at.histogram / 4 + 2 * top, bins, words[at.choices / 4 + top], total);
        best = { score: scores[top], column: columns[drawn + top], split };
      }
      drawn += count;
    }
    return best;
  }

  function partition({ start, end }: Part, column: Uint8Array, { lastLeft, missingRight }: Split): number {
    for (let i = start; i < end; i++) block[2 * rows[i]] = column[rows[i]];
    return start + kernels.partition(at.rows + 4 * start, end - start, at.block, lastLeft, missingRight, at.spare);
  }

  function growTree(trees: EnsembleBuilder, trainRows: Int32Array, weights: Float64Array, labels: Uint8Array): void {
    const scale = INTEGER_TOTAL / weights.reduce((sum, weight) => sum + weight, Number.EPSILON);
    const root = { node: trees.addRoot(), depth: 0, start: 0, end: 0, total: 0, positive: 0 };
    trainRows.forEach((row, i) => {
      if (weights[i] <= 0) return;
      rows[root.end++] = row;
      root.total += pairs[2 * row] = Math.ceil(weights[i] * scale);
      root.positive += pairs[2 * row + 1] = labels[row] * pairs[2 * row];
    });
    const open: Part[] = [root];
    for (let part = open.pop(); part; part = open.pop()) {
      const { start, end, total, positive } = part;
      const maySplit = positive > 0 && positive < total && part.depth < (settings.maxDepth || Infinity);
      const best = maySplit && bestSplit(part, Math.max(1, Math.floor((settings.minLeafWeight ?? 0) * scale)));
      if (!best) {
        trees.setLeaf(part.node, positive / (total || 1) / settings.trees, (total || 1) / scale);
        continue;
      }
      const { column, split } = best;
      const { gradient, hessian } = split;
      const middle = partition(part, codes[column], split);
      const node = trees.split(part.node, column, data.edges[column * bins + split.lastLeft], split.missingRight);
      const depth = part.depth + 1;
      open.push({ node: node + 1, depth, start: middle, end, total: total - hessian, positive: positive - gradient });
      open.push({ node, depth, start, end: middle, total: hessian, positive: gradient });
    }
  }

  return { growTree, release };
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
  const weights = new Float64Array(rows.length);
  const trees = new EnsembleBuilder();
  const { growTree, release } = openForest(data, settings, random);
  try {
    for (let tree = 1; tree <= settings.trees; tree++) {
      weights.fill(0);
      for (let draw = 0; draw < rows.length; draw++) {
        const i = settings.bootstrap ? Math.floor(random() * rows.length) : draw;
        weights[i] += targets.weights?.[rows[i]] ?? 1;
      }
      growTree(trees, rows, weights, targets.labels);
      await pace(tree / settings.trees);
    }
  } finally {
    release();
  }
  return trees.build('vote', 0);
}
