import type { FrameStates } from '../tracks/track.ts';
import type { BehaviorInfo } from './model.ts';
import { dropSingleFrames, halfWindow, likelihoodRatios, logOdds, windowMean } from './ratio-decoding.ts';
import { sigmoid } from './trees/portable-math.ts';

export type Decoder = Pick<BehaviorInfo, 'group' | 'calibration' | 'decoding'>;

export interface Decoded {
  /** Smoothed and calibrated; NaN where the subject was not found. */
  probability: Float32Array;
  states: FrameStates;
  /** The smoothed log-likelihood ratio, for a behavior that is decoded by it. */
  ratio?: Float32Array;
}

/** How many frames to each side of a frame its decoding depends on. */
export const reachOf = (smoothingSeconds: number, fps: number) => 2 * Math.round(smoothingSeconds * fps);

export const decodingReach = ({ smoothingSeconds, ratio }: Decoder['decoding'], fps: number) =>
  ratio ? halfWindow(ratio.windowSeconds, fps) + 1 : reachOf(smoothingSeconds, fps);

// Sums of whole steps are exact, so a part of a recording is smoothed to the same values as the whole.
const STEPS_PER_UNIT = 1024;
export const MAX_MARGIN = 12;

/** A mean with triangular weights, which leaves missing margins out and keeps them missing. */
export function smooth(margins: Float32Array, seconds: number, fps: number): Float32Array {
  const half = reachOf(seconds, fps) / 2;
  const steps = new Float64Array(margins.length);
  const found = new Float64Array(margins.length);
  for (let i = 0; i < margins.length; i++) {
    if (Number.isNaN(margins[i])) continue;
    steps[i] = Math.round(Math.max(-MAX_MARGIN, Math.min(MAX_MARGIN, margins[i])) * STEPS_PER_UNIT);
    found[i] = STEPS_PER_UNIT;
  }
  const [sums, weights] = [steps, found].map((values) => windowSums(windowSums(values, half), half));
  const smoothed = new Float32Array(margins.length);
  for (let i = 0; i < margins.length; i++) smoothed[i] = found[i] > 0 ? sums[i] / weights[i] : NaN;
  return smoothed;
}

function windowSums(values: Float64Array, half: number): Float64Array {
  const sums = new Float64Array(values.length);
  let sum = 0;
  for (let i = -half; i < values.length; i++) {
    if (i + half < values.length) sum += values[i + half];
    if (i > half) sum -= values[i - half - 1];
    if (i >= 0) sums[i] = sum;
  }
  return sums;
}

export function decodeAlone({ calibration, decoding }: Decoder, margins: Float32Array, fps: number): Decoded {
  if (decoding.ratio) {
    const { prior, windowSeconds } = decoding.ratio;
    const ratio = windowMean(likelihoodRatios(margins, calibration, prior), halfWindow(windowSeconds, fps));
    const usual = logOdds(prior);
    const least = logOdds(decoding.threshold) - usual;
    const states = Int8Array.from(ratio, (own) => (Number.isNaN(own) ? -1 : +(own > least)));
    return { ratio, states, probability: ratio.map((own) => sigmoid(own + usual)) };
  }
  const probability = smooth(margins, decoding.smoothingSeconds, fps);
  const states = new Int8Array(margins.length);
  for (let i = 0; i < states.length; i++) {
    probability[i] = sigmoid(calibration.slope * probability[i] + calibration.intercept);
    states[i] = Number.isNaN(probability[i]) ? -1 : +(probability[i] >= decoding.threshold);
  }
  return { probability, states };
}

/**
 * Where several members of an exclusive group are present, leaves only the most probable, or the one with the highest
 * ratio. Decoding by ratios then drops bouts of one frame.
 */
export function settleGroups(behaviors: readonly { group?: string }[], decoded: readonly Decoded[]): void {
  for (const group of new Set(behaviors.flatMap(({ group }) => group ?? []))) {
    const members = decoded.filter((_, i) => behaviors[i].group === group);
    const byRatio = members.every(({ ratio }) => ratio);
    const scoreOf = ({ ratio, probability }: Decoded) => (byRatio && ratio) || probability;
    for (let frame = 0; frame < members[0].states.length; frame++) {
      let winner: Decoded | undefined;
      for (const member of members) {
        if (member.states[frame] !== 1) continue;
        member.states[frame] = 0;
        if (!winner || scoreOf(member)[frame] > scoreOf(winner)[frame]) winner = member;
      }
      if (winner) winner.states[frame] = 1;
    }
  }
  for (const { ratio, states } of decoded) if (ratio) dropSingleFrames(states);
}
