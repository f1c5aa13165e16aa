import type { Prediction } from '../../core/tracks/prediction.ts';
import { animalSubject, type Subject } from '../../core/tracks/subject.ts';
import type { BehaviorPrediction, PredictionHeader } from '../../formats/jabs/predictions.ts';

export type BySubject = ReadonlyMap<Subject, Prediction>;

type Size = Pick<PredictionHeader, 'animals' | 'frames'>;
type Arrays = Pick<BehaviorPrediction, 'predictedClass' | 'probabilities'>;

/** JABS keeps the probability of the predicted class, and 0 where there is none. */
export function toJabsArrays(bySubject: BySubject, { animals, frames }: Size): Arrays {
  const predictedClass = new Int8Array(animals * frames).fill(-1);
  const probabilities = new Float32Array(animals * frames);
  for (let animal = 0; animal < animals; animal++) {
    const own = bySubject.get(animalSubject(animal));
    own?.states.forEach((state, frame) => {
      if (state < 0) return;
      predictedClass[animal * frames + frame] = state;
      probabilities[animal * frames + frame] = state === 1 ? own.probability[frame] : 1 - own.probability[frame];
    });
  }
  return { predictedClass, probabilities };
}

function statesOf(classes: Int8Array, wanted: number): Int8Array {
  const states = new Int8Array(classes.length);
  // Predictions come in long runs, which are quicker to fill than to convert frame by frame.
  for (let start = 0, end = 1; start < classes.length; start = end++) {
    const own = classes[start];
    while (end < classes.length && classes[end] === own) end++;
    if (own < 0 || own === wanted) states.fill(own < 0 ? -1 : 1, start, end);
  }
  return states;
}

let unknown = new Float32Array();

/** Shared among all predictions that were read without their probabilities. */
function unknownProbabilities(frames: number): Float32Array {
  if (unknown.length !== frames) unknown = new Float32Array(frames).fill(NaN);
  return unknown;
}

/** `wanted` is the class to take from a multi-class prediction. */
export function fromJabsArrays(
  { predictedClass, probabilities, classNames }: BehaviorPrediction,
  { animals, frames }: Size,
  { wanted = 1, threshold }: { wanted?: number; threshold?: number },
): BySubject {
  const rows = Array.from({ length: animals }, (_, animal): [Subject, Prediction] => {
    const states = statesOf(predictedClass.subarray(animal * frames, (animal + 1) * frames), wanted);
    // A file may have been read for its classes only.
    if (probabilities.length === 0)
      return [animalSubject(animal), { states, probability: unknownProbabilities(frames), threshold }];
    const probability = new Float32Array(frames).fill(NaN);
    for (let frame = 0, at = animal * frames; frame < frames; frame++, at++) {
      if (states[frame] < 0) continue;
      if (classNames) probability[frame] = probabilities[at * classNames.length + wanted];
      else probability[frame] = states[frame] === 1 ? probabilities[at] : 1 - probabilities[at];
    }
    return [animalSubject(animal), { states, probability, threshold }];
  });
  return new Map(rows);
}
