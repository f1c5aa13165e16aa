import type { JabsDescription } from '../../core/features/jabs/description.ts';
import type { BehaviorSettings } from './features-settings.ts';

/** By JABS's name for each, in the order of the numbers that earlier versions gave them. */
export const CLASSIFIER_NAMES = {
  'random-forest': 'Random Forest',
  'gradient-boosting': 'Gradient Boosting',
  xgboost: 'XGBoost',
  catboost: 'CatBoost',
};

export type ClassifierType = keyof typeof CLASSIFIER_NAMES;

export const DEFAULT_SEED = 11221979;

/** The class of a multi-class export that means none of the behaviors. */
export const BACKGROUND_CLASS = 'None';

/** JABS's training export: the features of labeled frames, with no frame numbers. */
export interface TrainingExport {
  /** One for a binary export; several, or one, for a multi-class export. */
  behaviors: string[];
  multiclass: boolean;
  /** For each row: 0 for none of the behaviors, else 1 more than the index of its behavior; -1 if it has no class. */
  labels: Int8Array;
  /** For each row, an index into `groupMapping`. Cross-validation holds out whole groups. */
  groups: Int32Array;
  /** An identity of -1 is the whole video. */
  groupMapping: { video: string; identity: number }[];
  /** Computes the same columns from a pose. */
  features: JabsDescription;
  /** By name, in the order of the feature set's columns, each with a value for every row. */
  columns: Map<string, Float32Array>;
  settings: BehaviorSettings;
  classifier: ClassifierType;
  seed: number;
  minPoseVersion: number;
}
