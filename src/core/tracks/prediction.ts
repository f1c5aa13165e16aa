import { type Correction, filePieces, invertCorrections, sameCorrections } from '../labels/corrections.ts';
import { type Interval, runsOf } from './interval.ts';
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
  let [sum, known] = [0, 0];
  for (const value of probability.subarray(start, end)) {
    if (Number.isNaN(value)) continue;
    sum += value;
    known++;
  }
  return sum / known;
}

const cachedBouts = new WeakMap<FrameStates, Interval[]>();

/** The runs of frames predicted as the behavior. `states` must not change afterwards. */
export function predictedBouts({ states }: Prediction): readonly Interval[] {
  if (!cachedBouts.has(states)) cachedBouts.set(states, runsOf(states, 1));
  return cachedBouts.get(states) ?? [];
}

/** The predicted bouts, joined across stretches of up to `maxGap` frames in which the model has no answer. */
export function bridgedBouts(prediction: Prediction, maxGap: number): Interval[] {
  const joined: Interval[] = [];
  for (const bout of predictedBouts(prediction)) {
    const last = joined.at(-1);
    const between = last && bout.start - last.end <= maxGap && prediction.states.subarray(last.end, bout.start);
    if (last && between && !between.includes(0)) joined[joined.length - 1] = { start: last.start, end: bout.end };
    else joined.push(bout);
  }
  return joined;
}

/** Predictions that were under one set of identity swaps, under another. Each stays with the body it was made on. */
export function recorrectPredictions(
  predictions: Predictions,
  from: readonly Correction[],
  to: readonly Correction[],
): Predictions {
  if (sameCorrections(from, to)) return predictions;
  const move = (bySubject: ReadonlyMap<Subject, Prediction>) =>
    correct(correct(bySubject, invertCorrections(from)), to);
  return new Map([...predictions].map(([behavior, bySubject]) => [behavior, move(bySubject)]));
}

function correct(bySubject: ReadonlyMap<Subject, Prediction>, corrections: readonly Correction[]) {
  return new Map(
    [...bySubject].map(([subject, own]) => {
      const moved = { ...own, states: own.states.slice(), probability: own.probability.slice() };
      for (const { start, end, subject: source } of filePieces(corrections, subject, {
        start: 0,
        end: own.states.length,
      })) {
        const found = bySubject.get(source);
        moved.states.fill(-1, start, end).set(found?.states.subarray(start, end) ?? [], start);
        moved.probability.fill(NaN, start, end).set(found?.probability.subarray(start, end) ?? [], start);
      }
      return [subject, moved];
    }),
  );
}
