import type { FeatureDescription, FeatureSetName } from '../../features/registry.ts';
import type { Anatomy } from '../../pose/anatomy.ts';
import type { Pose } from '../../pose/pose.ts';
import type { Subject } from '../../tracks/subject.ts';
import type { Track } from '../../tracks/track.ts';
import type { LearnerSettings } from '../fit.ts';
import type { HmmChoice } from '../hmm.ts';

export interface LabeledTrack {
  subject: Subject;
  behavior: string;
  track: Track;
}

export interface LabeledRecording {
  id: string;
  fps: number;
  tags?: ReadonlyMap<string, string>;
  tracks: readonly LabeledTrack[];
  /** Known once the poses have been read. Unknown frames can be sampled only with it. */
  size?: { frames: number; animals: number };
  /** Labels made by a model or a rule. They are learned from where nothing else is labeled, and never scored. */
  pseudoTracks?: readonly LabeledTrack[];
}

export interface TrainingRecording extends LabeledRecording {
  /** Called once per pass over the recordings, and not held on to in between. */
  pose(): Promise<Pose>;
}

export interface TrainingBehavior {
  name: string;
  /** Behaviors with the same group exclude each other. */
  group?: string;
  /** The behavior's mirror image is the same behavior, so mirrored poses are learned from too. */
  symmetric?: boolean;
  /** Gives the frames with and without the behavior the same total weight. */
  balance?: boolean;
}

type LearnerName = 'boosting' | 'forest' | 'tabm' | 'blend';

/** What is kept together when labels are split into folds. */
export type FoldUnit = 'recording' | 'animal' | { tag: string };

export interface TuningOptions {
  method: 'grid' | 'tpe';
  /** For all behaviors together. No trial starts once it is used up. */
  seconds: number;
  /** Per behavior. A search that ends by this limit gives the same model on any machine. */
  trials?: number;
}

export interface TrainingOptions {
  /** Boosting unless given. */
  learner?: LearnerName | LearnerSettings;
  /** Multiscale unless given. A ready description saves a pass over the poses. */
  features?: FeatureSetName | FeatureDescription;
  /** The user's corrections to the inferred anatomy, when `features` is not a description. */
  anatomy?: Partial<Anatomy>;
  seed?: number;
  /** By recording unless given. With too few of them, folds are blocks of time. */
  foldsBy?: FoldUnit;
  folds?: number;
  /**
   * In place of folds: so many of the `foldsBy` groups are held out, one at a time, and the model is then fitted to
   * all the labels. Folds are used after all if no group with both classes can be spared.
   */
  leaveOneOut?: number;
  tuning?: TuningOptions;
  /** The weight of a pseudo label beside a real one. Pseudo labels are ignored without it. */
  pseudoWeight?: number;
  /** How many times the labels are dealt into folds. Held-out margins are averaged over the deals; 1 unless given. */
  repeats?: number;
  /** The share of absent frames to learn from, with all present ones. Unless given, rows are thinned to a budget. */
  negativeShare?: number;
  /** The share of unlabeled frames to learn from as if the behavior were absent; none unless given. */
  unknownShare?: number;
  /** Gives each bout the same weight, however long it is. */
  boutWeights?: boolean;
  /** Also learns from a turned, scaled, mirrored and jittered copy of each recording. */
  augment?: boolean;
  /** `ratio` decodes by log-likelihood ratios, smoothed over the median bout. */
  decoding?: 'probability' | 'ratio';
  /** The exclusive groups that are decoded by an HMM. */
  smoothing?: readonly (HmmChoice & { group: string })[];
}
