import { quantile } from '../stats/quantile.ts';
import { InputError } from '../errors.ts';
import type { Job } from '../job.ts';
import { runsOf } from '../tracks/interval.ts';
import type { FrameStates } from '../tracks/track.ts';
import { medianFilter, sortedSample } from './filters.ts';
import { classifyFrames, countLabels, fitFrameForest, type FrameForest, majority } from './frame-forest.ts';
import { mixtureThreshold } from './mixture.ts';
import type { DormancySettings } from './settings.ts';

export const [NEITHER, AROUSED, DORMANT, NOISE] = [-1, 0, 1, 2];

/** Whole frames in a filter's span. The allowance is for thirds and tenths, which binary fractions miss. */
export const wholeFrames = (seconds: number, fps: number): number => Math.floor(seconds * fps + 1e-6);

/** NaN where the animal is unknown. */
export function dormancySignal(
  movement: Float32Array,
  known: Uint8Array,
  fps: number,
  settings: DormancySettings,
): Float32Array {
  const signal = medianFilter(movement, wholeFrames(settings.medianSeconds, fps));
  for (let i = 0; i < signal.length; i++) {
    if (!known[i]) signal[i] = NaN;
    else if (settings.log) signal[i] = Math.log2(1 + signal[i]);
  }
  if (!settings.scale) return signal;
  const sorted = sortedSample(signal);
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(sorted, share));
  return signal.map((value) => (value - middle) / (high - low || 1));
}

/** A short arousal counts as dormant when little else is aroused around it. Sizes are in frames. */
export function tolerateArousals(states: FrameStates, tolerated: number, share: number, epoch: number): FrameStates {
  const out = states.slice();
  const before = new Int32Array(states.length + 1);
  for (let i = 0; i < states.length; i++) before[i + 1] = before[i] + +(states[i] === AROUSED);
  for (const { start, end } of runsOf(states, AROUSED)) {
    const middle = start + ((end - start) >> 1);
    const around = before[Math.min(states.length, middle + (epoch >> 1))] - before[Math.max(0, middle - (epoch >> 1))];
    if (end - start < tolerated && around < share * epoch) out.fill(DORMANT, start, end);
  }
  return out;
}

/** In place: runs of 1 shorter than `least` frames become `instead`. */
export function dropShortRuns(states: FrameStates, least: number, instead: number): FrameStates {
  for (const { start, end } of runsOf(states, 1)) if (end - start < least) states.fill(instead, start, end);
  return states;
}

/** 1 dormant, 0 aroused, -1 neither or unknown. With the method off, all known frames go on to be mapped, so they are 1. */
export function findDormancy(
  signal: Float32Array,
  known: Uint8Array,
  fps: number,
  settings: DormancySettings,
  model?: FrameForest,
): FrameStates {
  const frames = (seconds: number) => wholeFrames(seconds, fps);
  const whereKnown = (stateAt: (frame: number) => number) =>
    new Int8Array(known.length).map((_, frame) => (known[frame] ? stateAt(frame) : NEITHER));
  if (settings.method === 'off') return whereKnown(() => DORMANT);
  let states: FrameStates;
  if (settings.method === 'mixture') {
    const threshold = mixtureThreshold(sortedSample(signal, known), settings);
    const raw = whereKnown((frame) => (signal[frame] < threshold ? DORMANT : AROUSED));
    states = tolerateArousals(
      raw,
      frames(settings.toleratedSeconds),
      settings.toleratedShare,
      frames(settings.epochSeconds),
    );
  } else {
    if (!model)
      throw new InputError('Supervised dormancy needs an annotated recording. Add one, or use the mixture method.');
    const labels = classifyFrames(model, [signal]);
    const voted = majority(
      whereKnown((frame) => labels[frame]),
      frames(settings.majoritySeconds),
    );
    states = voted.map((label) => (label === NOISE ? NEITHER : label));
  }
  return dropShortRuns(states, frames(settings.minDormantSeconds), NEITHER);
}

/** Labels are the constants above, with -1 for a frame that nobody annotated. */
export async function trainDormancy(
  recordings: readonly { signal: Float32Array; labels: Int8Array }[],
  settings: DormancySettings,
  job: Job = {},
): Promise<FrameForest> {
  const examples = recordings.map(({ signal, labels }) => ({
    signals: [signal],
    labels: labels.map((label, frame) => (Number.isNaN(signal[frame]) ? NEITHER : label)),
  }));
  const counts = countLabels(examples);
  if (counts[DORMANT] === 0 || counts[AROUSED] === 0) {
    throw new InputError(
      `Supervised dormancy has no frames annotated as ${counts[DORMANT] ? 'moving' : 'dormant'} to learn from. ` +
        'Annotate some, or use the mixture method.',
    );
  }
  return fitFrameForest(examples, settings.forest, job);
}
