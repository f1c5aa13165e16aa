import { BOOSTING_PRESETS } from '../../core/learn/fit.ts';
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
};
