import { z } from 'zod';
import { featureDescriptionSchema } from '../features/registry.ts';
import { hmmChoiceSchema } from './hmm.ts';
import { type Predictor, usedColumns } from './predictor.ts';

const count = z.int().nonnegative();
const share = z.number().min(0).max(1);
const scoreSchema = z.object({ precision: share, recall: share, f1: share });

const scoresSchema = z.object({
  frame: scoreSchema,
  /** Left out when the model was trained from a table without frame numbers. */
  bout: scoreSchema.optional(),
  folds: count,
  foldsBy: z.enum(['recording', 'animal', 'tag', 'time', 'group']),
});

const behaviorSchema = z.object({
  name: z.string(),
  subjects: z.enum(['animal', 'pair']),
  /** In a file with a model for each value of a tag, the value that this output is for. */
  lab: z.string().optional(),
  /** Of the behaviors with the same group, at most one is present in a frame. */
  group: z.string().optional(),
  /** probability = sigmoid(slope × smoothed margin + intercept). */
  calibration: z.object({ slope: z.number(), intercept: z.number() }),
  /** Frames without a pose get no answer, unless the animal is lost for no longer than this. */
  maxGapSeconds: z.number().min(0).max(60).default(0),
  decoding: z.object({
    /** Margins are averaged twice over this many seconds to each side. */
    smoothingSeconds: z.number().min(0).max(60),
    /** The behavior is present where the probability is at least this. */
    threshold: share,
    /** Decodes by log-likelihood ratios, with a plain mean over the window in place of the smoothing above. */
    ratio: z.object({ prior: share, windowSeconds: z.number().min(0).max(240) }).optional(),
  }),
  /**
   * Decodes the behavior's whole group in place of the thresholds, and is the same in every member. Transitions are per
   * frame at the model's rate, between the members in their order and then "none of them".
   */
  hmm: hmmChoiceSchema.extend({ transitions: z.array(z.array(z.number().gt(0).lt(1))) }).optional(),
  labeledFrames: z.object({ present: count, absent: count }),
  /** From labels that were held out. Left out for a first model, and when there were too few labels. */
  scores: scoresSchema.optional(),
});

/** All of a model but its predictors: what a model file keeps as metadata. */
export const modelInfoSchema = z.object({
  formatVersion: z.literal(1),
  features: featureDescriptionSchema,
  /** Those that a pose must have. */
  keypoints: z.array(z.string()),
  dimensions: z.literal([2, 3]),
  /** The rate of most of the recordings that it learned from. */
  fps: z.number().positive(),
  units: z.enum(['body lengths', 'cm', 'pixels']),
  behaviors: z.array(behaviorSchema).min(1),
});

export type Score = z.infer<typeof scoreSchema>;
export type Scores = z.infer<typeof scoresSchema>;
export type BehaviorInfo = z.infer<typeof behaviorSchema>;
export type ModelInfo = z.infer<typeof modelInfoSchema>;

export interface BehaviorModel extends BehaviorInfo {
  /** Its columns are those of the model's feature set. */
  predictor: Predictor;
}

/** Plain data, so it can be sent to a worker. */
export interface Model extends ModelInfo {
  behaviors: BehaviorModel[];
}

/** The model without its predictors. */
export const infoOf = (model: Model): ModelInfo => modelInfoSchema.parse(model);

/** The columns that any of the predictors reads, ascending. */
export function columnsOf(predictors: readonly Predictor[]): number[] {
  return [...new Set(predictors.flatMap((predictor) => [...usedColumns(predictor)]))].sort((a, b) => a - b);
}

export const modelColumns = (model: Model) => columnsOf(model.behaviors.map(({ predictor }) => predictor));
