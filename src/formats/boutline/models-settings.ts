import { z } from 'zod';
import { socialOptionsSchema } from '../../core/features/social/description.ts';
import { hmmChoiceSchema } from '../../core/learn/hmm.ts';
import { anatomySchema } from '../../core/pose/anatomy.ts';
import { isObject } from '../json.ts';
import type { Settings } from './settings.ts';

export const LEARNERS = [
  'boosting',
  'forest',
  'tabm',
  'blend',
  'xgboost',
  'gradient-boosting',
  'catboost',
  'mabe-xgboost',
  'mabe-lightgbm',
  'mabe-catboost',
  'mabe-pyboost',
  'mabe-tabm',
] as const;
const FEATURE_SETS = ['multiscale', 'jabs'] as const;
const PAIR_FEATURE_SETS = ['multiscale', 'social', 'social+multiscale'] as const;
export const MAX_REPEATS = 10;
export const MAX_SEARCH_TRIALS = 100;
export const MAX_LEFT_OUT = 100;
export const MAX_FOLDS = 20;
export const MAX_SEED = 2 ** 31 - 1;

// A value that makes no sense falls back to its default, which the settings panel then shows.
const learning = z.object({
  learner: z.enum(LEARNERS).catch('boosting'),
  features: z.enum(FEATURE_SETS).catch('multiscale'),
  /** For behaviors of pairs, and for those that are trained with one. */
  pairFeatures: z.enum(PAIR_FEATURE_SETS).catch('social+multiscale'),
  social: socialOptionsSchema.partial().catch({}),
  /** The tag, such as "lab", of which each value gets a model of its own. */
  modelPer: z.string().min(1).optional().catch(undefined),
  repeats: z.int().min(1).max(MAX_REPEATS).catch(1),
  /** 0 to thin rows to a budget instead. */
  negativeShare: z.number().min(0).max(1).catch(0),
  unknownShare: z.number().min(0).max(1).catch(0),
  boutWeights: z.boolean().catch(false),
  augment: z.boolean().catch(false),
  decoding: z.enum(['probability', 'ratio']).catch('probability'),
  /** How many points of the grid of lags, history columns and sampling rates to try; 0 for no search. */
  searchTrials: z.int().min(0).max(MAX_SEARCH_TRIALS).catch(0),
  /** The path in the project of a table of pseudo labels, which take the place of the saved predictions. */
  pseudoLabels: z.string().min(1).optional().catch(undefined),
  /** With the jabs features: how many groups to hold out one at a time, or 0 for folds. */
  leaveOneOut: z.int().min(0).max(MAX_LEFT_OUT).catch(0),
  foldsBy: z.union([z.enum(['recording', 'animal']), z.object({ tag: z.string() })]).catch('recording'),
  folds: z.int().min(2).max(MAX_FOLDS).optional().catch(undefined),
  tuning: z
    .object({ method: z.enum(['grid', 'tpe']), seconds: z.number().positive(), trials: z.int().positive().optional() })
    .optional()
    .catch(undefined),
  /** 0 for no pseudo labels. */
  pseudoWeight: z.number().min(0).max(1).catch(0),
  /** The exclusive groups that are decoded by an HMM. */
  smoothing: z
    .array(hmmChoiceSchema.extend({ group: z.string() }))
    .optional()
    .catch(undefined),
  seed: z.int().min(0).max(MAX_SEED).catch(0),
  anatomy: anatomySchema.partial().catch({}),
  backend: z.enum(['auto', 'webgpu', 'cpu']).catch('auto'),
  /** Train again in the background as labels arrive. */
  retrain: z.boolean().catch(false),
});

/** The key `learning` of `boutline/settings.json`. */
export type LearningSettings = z.infer<typeof learning>;

const stored = (settings: Settings) => (isObject(settings.learning) ? settings.learning : {});

export const learningSettings = (settings: Settings): LearningSettings => learning.parse(stored(settings));

export function withLearningSettings(settings: Settings, update: Partial<LearningSettings>): Settings {
  return { ...settings, learning: { ...stored(settings), ...update } };
}
