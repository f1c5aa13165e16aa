import type { Interval } from './interval.ts';
import type { Subject } from './subject.ts';
import type { FrameStates } from './track.ts';

/** What a model says about one behavior of one subject, frame by frame. */
export interface Prediction {
  /** The model's answer; -1 where it has none, such as where the animal is missing. */
  states: FrameStates;
  /** The probability of the behavior (not of the predicted class); NaN where there is no answer. */
  probability: Float32Array;
  /** The probability from which the model says yes, where that is known. */
  threshold?: number;
}

/** One recording's predictions by behavior, then subject, under the corrected identities. */
export type Predictions = ReadonlyMap<string, ReadonlyMap<Subject, Prediction>>;

export function meanProbability({ probability }: Prediction, { start, end }: Interval): number {
  const known = probability.subarray(start, end).filter((value) => !Number.isNaN(value));
  return known.reduce((sum, value) => sum + value, 0) / known.length;
}
