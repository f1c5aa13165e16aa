import type { Behavior } from '../labels/behavior.ts';
import { type Correction, sameCorrections } from '../labels/corrections.ts';
import { type Prediction, type Predictions, recorrectPredictions } from '../tracks/prediction.ts';
import { inBothOrders, oncePerPair } from './mutual.ts';

/** The mean of the two sides' probabilities. It settles the frames on which their answers differ. */
function joinSides(one: Prediction, other: Prediction): Prediction {
  const { threshold = 0.5 } = one;
  const [states, probability] = [one.states.slice(), one.probability.slice()];
  for (let frame = 0; frame < states.length; frame++) {
    if (other.states[frame] < 0) continue;
    const isAlone = states[frame] < 0;
    probability[frame] = isAlone ? other.probability[frame] : (probability[frame] + other.probability[frame]) / 2;
    if (isAlone) states[frame] = other.states[frame];
    else if (states[frame] !== other.states[frame]) states[frame] = +(probability[frame] >= threshold);
  }
  return { ...one, states, probability };
}

/** A model answers for each order of a pair. For a mutual behavior, the two answers become one. */
export const joinMutualPredictions = (predictions: Predictions, behaviors: readonly Behavior[]): Predictions =>
  oncePerPair(predictions, behaviors, joinSides);

/** `recorrectPredictions` for predictions that are joined already. */
export function recorrectJoined(
  predictions: Predictions,
  from: readonly Correction[],
  to: readonly Correction[],
  behaviors: readonly Behavior[],
): Predictions {
  if (sameCorrections(from, to)) return predictions;
  return joinMutualPredictions(recorrectPredictions(inBothOrders(predictions, behaviors), from, to), behaviors);
}
