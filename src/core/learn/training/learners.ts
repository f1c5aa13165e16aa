import { BOOSTING, type BoostingSettings, FOREST, type LearnerSettings, TABM } from '../fit.ts';
import type { TrainingOptions } from './inputs.ts';

/** Learners whose margins are averaged. */
export type Learners = { settings: LearnerSettings; weight: number }[];

/** Many weak trees, since columns and neighboring rows are so alike. None stops early on the labels that score it. */
const TREES: BoostingSettings = {
  ...BOOSTING,
  rounds: 300,
  learningRate: 0.055,
  maxDepth: 6,
  rowsPerTree: 0.5,
  columnsPerTree: 0.04,
  l2: 8,
  patience: 0,
};

export const QUICK_ROUNDS = { rounds: 80, learningRate: 0.2 };

/** For the model that is shown while the folds are still being fitted. */
export const QUICK: Learners = [{ settings: { ...TREES, ...QUICK_ROUNDS }, weight: 1 }];

export const mayStopEarly = (learners: Learners): boolean =>
  learners.some(({ settings }) => 'patience' in settings && settings.patience > 0);

export function learnersOf({
  learner = 'boosting',
  features,
}: Pick<TrainingOptions, 'learner' | 'features'>): Learners {
  // The social features are a tenth as many, and the usual share of them would leave a tree with three or four.
  const areFew =
    typeof features === 'object' ? features.name === 'social' && !features.multiscale : features === 'social';
  const trees = areFew ? { ...TREES, columnsPerTree: 0.2 } : TREES;
  if (learner === 'blend')
    return [
      { settings: trees, weight: 0.6 },
      { settings: TABM, weight: 0.4 },
    ];
  const settings = typeof learner === 'string' ? { boosting: trees, forest: FOREST, tabm: TABM }[learner] : learner;
  return [{ settings, weight: 1 }];
}
