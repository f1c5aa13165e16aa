// The decoding of the 12th-place solution of the 2025 MABe challenge: by log-likelihood ratios.
import { wholeFrames } from '../rounding.ts';
import { clippedLogit } from './trees/portable-math.ts';

const PROBABILITY_CLIP = 1e-6;
const MAX_LOG_ODDS = clippedLogit(1, PROBABILITY_CLIP);

export interface Platt {
  slope: number;
  intercept: number;
}

export const logOdds = (probability: number) => clippedLogit(probability, PROBABILITY_CLIP);

/** How much likelier a margin is with the behavior than without. Unlike probabilities, rare and common ones compare. */
export function likelihoodRatios(margins: Float32Array, { slope, intercept }: Platt, prior: number): Float32Array {
  const usual = logOdds(prior);
  return margins.map((margin) => Math.max(-MAX_LOG_ODDS, Math.min(MAX_LOG_ODDS, slope * margin + intercept)) - usual);
}

export const halfWindow = (seconds: number, fps: number) => Math.floor(wholeFrames(seconds, fps) / 2);

// Sums of whole steps are exact, so a part of a recording is smoothed to the same values as the whole.
const STEPS_PER_UNIT = 2 ** 20;

/** A centered mean that leaves missing scores out. Frames too near an end for a full window keep their own. */
export function windowMean(scores: Float32Array, half: number): Float32Array {
  const means = scores.slice();
  let [sum, count] = [0, 0];
  const add = (score: number, sign: number) => {
    if (Number.isNaN(score)) return;
    sum += sign * Math.round(score * STEPS_PER_UNIT);
    count += sign;
  };
  for (let last = 0; last < scores.length; last++) {
    add(scores[last], 1);
    if (last < 2 * half) continue;
    if (!Number.isNaN(scores[last - half])) means[last - half] = sum / (count * STEPS_PER_UNIT);
    add(scores[last - 2 * half], -1);
  }
  return means;
}

export function dropSingleFrames(states: Int8Array): void {
  for (let i = 0; i < states.length; i++)
    if (states[i] === 1 && states[i - 1] !== 1 && states[i + 1] !== 1) states[i] = 0;
}
