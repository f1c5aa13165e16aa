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
  for (let i = 0; i < states.length; i++) states[i] = classes[i] < 0 ? -1 : classes[i] === wanted ? 1 : 0;
  return states;
}

/** `wanted` is the class to take from a multi-class prediction. */
export function fromJabsArrays(
  { predictedClass, probabilities, classNames }: BehaviorPrediction,
  { animals, frames }: Size,
  { wanted = 1, threshold }: { wanted?: number; threshold?: number },
): BySubject {
  const rows = Array.from({ length: animals }, (_, animal): [Subject, Prediction] => {
    const states = statesOf(predictedClass.subarray(animal * frames, (animal + 1) * frames), wanted);
    const probability = new Float32Array(frames).fill(NaN);
    // A file may have been read for its classes only.
    const known = probabilities.length > 0 ? frames : 0;
    for (let frame = 0, at = animal * frames; frame < known; frame++, at++) {
      if (states[frame] < 0) continue;
      if (classNames) probability[frame] = probabilities[at * classNames.length + wanted];
      else probability[frame] = states[frame] === 1 ? probabilities[at] : 1 - probabilities[at];
    }
    return [animalSubject(animal), { states, probability, threshold }];
  });
  return new Map(rows);
}
