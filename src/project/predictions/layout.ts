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

/** `wanted` is the class to take from a multi-class prediction. */
export function fromJabsArrays(
  { predictedClass, probabilities, classNames }: BehaviorPrediction,
  { animals, frames }: Size,
  { wanted = 1, threshold }: { wanted?: number; threshold?: number },
): BySubject {
  const rows = Array.from({ length: animals }, (_, animal): [Subject, Prediction] => {
    const states = new Int8Array(frames).fill(-1);
    const probability = new Float32Array(frames).fill(NaN);
    for (let frame = 0, at = animal * frames; frame < frames; frame++, at++) {
      if (predictedClass[at] < 0) continue;
      states[frame] = +(predictedClass[at] === wanted);
      if (classNames) probability[frame] = probabilities[at * classNames.length + wanted];
      else probability[frame] = states[frame] === 1 ? probabilities[at] : 1 - probabilities[at];
    }
    return [animalSubject(animal), { states, probability, threshold }];
  });
  return new Map(rows);
}
