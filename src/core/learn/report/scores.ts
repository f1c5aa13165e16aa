import { runsOf } from '../../tracks/interval.ts';
import type { Subject } from '../../tracks/subject.ts';
import type { FrameStates } from '../../tracks/track.ts';
import type { Decoded } from '../decoding.ts';
import type { Score } from '../model.ts';

/** Consecutive frames of one subject, decoded by a model that did not learn from them. */
export interface HeldOut extends Decoded {
  recording: string;
  subject: Subject;
  fps: number;
  start: number;
  truth: FrameStates;
}

type Answers = Pick<HeldOut, 'truth' | 'states'>;

export function scoreOf(right: number, predicted: number, found: number, labeled: number): Score {
  const precision = right / predicted || 0;
  const recall = found / labeled || 0;
  return { precision, recall, f1: (2 * precision * recall) / (precision + recall) || 0 };
}

/** Unlabeled frames do not count. A labeled frame in which the subject was not found counts as predicted absent. */
export function frameScore(stretches: readonly Answers[]): Score {
  let [hits, predicted, labeled] = [0, 0, 0];
  for (const { truth, states } of stretches) {
    for (let i = 0; i < truth.length; i++) {
      if (truth[i] === 1) labeled++;
      if (truth[i] < 0 || states[i] !== 1) continue;
      predicted++;
      hits += truth[i];
    }
  }
  return scoreOf(hits, predicted, hits, labeled);
}

/** A labeled bout is found when half of it is predicted; a predicted bout is right when half of its labels agree. */
export function boutScore(stretches: readonly Answers[]): Score {
  let [right, predicted, found, labeled] = [0, 0, 0, 0];
  const count = (states: FrameStates, value: number) => states.reduce((sum, state) => sum + +(state === value), 0);
  for (const { truth, states } of stretches) {
    for (const { start, end } of runsOf(truth, 1)) {
      labeled++;
      if (2 * count(states.subarray(start, end), 1) >= end - start) found++;
    }
    for (const { start, end } of runsOf(states, 1)) {
      const [agreeing, opposing] = [1, 0].map((value) => count(truth.subarray(start, end), value));
      if (agreeing + opposing === 0) continue;
      predicted++;
      if (agreeing >= opposing) right++;
    }
  }
  return scoreOf(right, predicted, found, labeled);
}
