import type { Job } from '../../job.ts';
import { type Random, seededRandom } from '../../random.ts';
import { averagePrecision } from '../average-precision.ts';
import { pacer, rowsToFit, type Targets } from '../learner.ts';
import type { BinnedRows } from './bins.ts';
import { EnsembleBuilder, type TreeEnsemble } from './ensemble.ts';
import { Grower, type Scales } from './grower.ts';
import { INTEGER_TOTAL } from './histogram.ts';
import { clippedLogit, logLoss, sigmoid } from './portable-math.ts';

export interface BoostingSettings {
  kind: 'boosting';
  rounds: number;
  learningRate: number;
  maxDepth: number;
  /** Above 0, a tree grows at its most promising leaf until it has this many. */
  maxLeaves: number;
  /** Shares, up to 1. A node draws its columns from its tree's. */
  rowsPerTree: number;
  columnsPerTree: number;
  columnsPerNode: number;
  l2: number;
  /** The least sum of hessians in a leaf. */
  minChildWeight: number;
  /** The most that a leaf may say, before the learning rate; 0 for no limit. */
  maxDeltaStep: number;
  /** With validation rows, stop after this many rounds without a lower log loss and keep the best; 0 never stops. */
  patience: number;
  /** Stops by the validation rows' average precision instead. */
  stopOn?: 'precision';
  /** About the fewest rows in a leaf, judged by their hessians. */
  minLeafRows?: number;
}

export const BOOSTING: BoostingSettings = {
  kind: 'boosting',
  rounds: 200,
  learningRate: 0.08,
  maxDepth: 5,
  maxLeaves: 0,
  rowsPerTree: 1,
  columnsPerTree: 0.15,
  columnsPerNode: 1,
  l2: 1,
  minChildWeight: 1,
  maxDeltaStep: 0,
  patience: 50,
};

const unsampled = { ...BOOSTING, columnsPerTree: 1, patience: 0 };

/** The defaults of XGBoost, of scikit-learn's GradientBoostingClassifier, and of CatBoost. */
export const BOOSTING_PRESETS = {
  xgboost: { ...unsampled, rounds: 100, learningRate: 0.3, maxDepth: 6 },
  gradientBoosting: { ...unsampled, rounds: 100, learningRate: 0.1, maxDepth: 3, l2: 0, minChildWeight: 0 },
  catboost: { ...unsampled, rounds: 1000, learningRate: 0.03, maxDepth: 6, l2: 3, minChildWeight: 0, rowsPerTree: 0.8 },
} satisfies Record<string, BoostingSettings>;

const longRun = { ...BOOSTING, rounds: 2000, rowsPerTree: 0.8, columnsPerTree: 1, patience: 50 };

/** As the 12th-place solution of the 2025 MABe challenge set each library. */
export const MABE_PRESETS = {
  xgboost: {
    ...longRun,
    learningRate: 0.05,
    maxDepth: 8,
    columnsPerNode: 0.7,
    minChildWeight: 5,
    maxDeltaStep: 3,
    stopOn: 'precision',
  },
  lightgbm: {
    ...longRun,
    learningRate: 0.03,
    maxDepth: 20,
    maxLeaves: 63,
    columnsPerTree: 0.8,
    l2: 0,
    minChildWeight: 0.001,
    minLeafRows: 32,
    stopOn: 'precision',
  },
  catboost: { ...longRun, learningRate: 0.05, maxDepth: 6, l2: 3, minChildWeight: 0 },
  pyboost: { ...longRun, learningRate: 0.03, maxDepth: 6, columnsPerTree: 0.8, l2: 1, minChildWeight: 0 },
} satisfies Record<string, BoostingSettings>;

const LEAST_HESSIAN = 1e-6;

/** Copies `items` into `into`: first `count` of them at random, then the others, each part in order. */
function drawFirst(items: Int32Array, count: number, into: Int32Array, random: Random): void {
  if (count === items.length) return into.set(items);
  for (let i = 0, drawn = 0, passed = count; i < items.length; i++) {
    into[random() * (items.length - i) < count - drawn ? drawn++ : passed++] = items[i];
  }
}

function setPairs(
  pairs: Int32Array,
  rows: Int32Array,
  { labels, weights }: Targets,
  margins: Float64Array,
  exact: Float64Array,
): Scales {
  let gradients = Number.EPSILON;
  let hessians = Number.EPSILON;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const weight = weights ? weights[row] : 1;
    const probability = sigmoid(margins[row]);
    hessians += exact[2 * i] = weight * Math.max(LEAST_HESSIAN, probability * (1 - probability));
    gradients += Math.abs((exact[2 * i + 1] = weight * (probability - labels[row])));
  }
  const gradient = INTEGER_TOTAL / gradients;
  const hessian = INTEGER_TOTAL / hessians;
  for (let i = 0; i < rows.length; i++) {
    pairs[2 * rows[i]] = Math.ceil(exact[2 * i] * hessian);
    pairs[2 * rows[i] + 1] = Math.floor(exact[2 * i + 1] * gradient + 0.5);
  }
  return { gradient, hessian };
}

function weightedMean(rows: Int32Array, weights: Float32Array | undefined, of: (row: number) => number): number {
  let sum = 0;
  let total = 0;
  for (const row of rows) {
    sum += (weights?.[row] ?? 1) * of(row);
    total += weights?.[row] ?? 1;
  }
  return total > 0 ? sum / total : 0;
}

export async function fitBoosting(
  data: BinnedRows,
  targets: Targets,
  settings: BoostingSettings,
  seed: number,
  job: Job,
): Promise<TreeEnsemble> {
  const { labels, weights } = targets;
  const random = seededRandom(seed);
  const pace = pacer(job, 'Growing trees');
  const rows = rowsToFit(targets);
  const validation = (settings.patience > 0 && targets.validationRows) || new Int32Array(0);
  const allColumns = new Int32Array(data.columns).map((_, column) => column);
  const drawnColumns = allColumns.slice();
  const columnCount = Math.max(1, Math.round(settings.columnsPerTree * data.columns));
  const learners = Math.max(1, Math.round(settings.rowsPerTree * rows.length));
  const prior = weightedMean(rows, weights, (row) => labels[row]);
  const bias = Math.fround(clippedLogit(prior, 1e-6));
  const margins = new Float64Array(data.rows).fill(bias);
  const exact = new Float64Array(2 * learners);
  const trees = new EnsembleBuilder();
  const grower = new Grower(data, settings, columnCount, rows.length + validation.length, random);
  // Precision says nothing where the validation rows are all of one class.
  const byPrecision = settings.stopOn === 'precision' && new Set(validation.map((row) => labels[row])).size > 1;
  const validationLoss = () =>
    byPrecision
      ? -averagePrecision(
          Float32Array.from(validation, (row) => margins[row]),
          (i) => labels[validation[i]] === 1,
        )
      : weightedMean(validation, weights, (row) => logLoss(margins[row], labels[row]));
  let best = { loss: Infinity, rounds: settings.rounds };
  try {
    for (let round = 1; round <= settings.rounds; round++) {
      if (round === 1 || columnCount < data.columns) {
        drawFirst(allColumns, columnCount, drawnColumns, random);
        grower.useColumns(drawnColumns.subarray(0, columnCount));
      }
      drawFirst(rows, learners, grower.order, random);
      grower.order.set(validation, rows.length);
      const scales = setPairs(grower.pairs, grower.order.subarray(0, learners), targets, margins, exact);
      grower.grow(trees, learners, scales, margins);
      if (validation.length > 0) {
        const loss = validationLoss();
        if (loss < best.loss) best = { loss, rounds: round };
        else if (round - best.rounds >= settings.patience) break;
      }
      await pace(round / settings.rounds);
    }
  } finally {
    grower.release();
  }
  return trees.build('margin', bias, best.rounds);
}
