import { BOOSTING_PRESETS, MABE_PRESETS, TABM } from '../../core/learn/fit.ts';
import type { TrainingOptions } from '../../core/learn/training/inputs.ts';
import type { LearningSettings } from '../../formats/boutline/models-settings.ts';

/** What each learner that the settings can name is to training. */
export const LEARNERS: Record<LearningSettings['learner'], TrainingOptions['learner']> = {
  boosting: 'boosting',
  forest: 'forest',
  tabm: 'tabm',
  blend: 'blend',
  xgboost: BOOSTING_PRESETS.xgboost,
  'gradient-boosting': BOOSTING_PRESETS.gradientBoosting,
  catboost: BOOSTING_PRESETS.catboost,
  'mabe-xgboost': MABE_PRESETS.xgboost,
  'mabe-lightgbm': MABE_PRESETS.lightgbm,
  'mabe-catboost': MABE_PRESETS.catboost,
  'mabe-pyboost': MABE_PRESETS.pyboost,
  'mabe-tabm': { ...TABM, members: 32, width: 256, bins: 48, embedding: 16, learningRate: 0.001, epochs: 100 },
};
