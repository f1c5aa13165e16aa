import { quantile } from '../stats/quantile.ts';
import { InputError } from '../errors.ts';
import { type Job, partOf } from '../job.ts';
import { pacer } from '../learn/learner.ts';
import type { Interval } from '../tracks/interval.ts';
import type { FrameStates } from '../tracks/track.ts';
import { DORMANT, dropShortRuns, wholeFrames } from './dormancy.ts';
import type { Features } from './features.ts';
import { medianFilter, sortedSample } from './filters.ts';
import { classifyFrames, countLabels, fitFrameForest, type FrameForest, majority } from './frame-forest.ts';
import { mixtureThreshold } from './mixture.ts';
import type { ActivitySettings, SpectraSettings } from './settings.ts';
import { summedPower } from './spectra.ts';

/** For each feature, log2(1 + its power), median-filtered. */
export async function activitySignals(
  features: Features,
  fps: number,
  { wavelets, activity }: Pick<SpectraSettings, 'wavelets' | 'activity'>,
  job: Job = {},
): Promise<Float32Array[]> {
  const signals = await summedPower(features, fps, wavelets, activity.overChannels, partOf(job, 0, 0.9));
  const pace = pacer(partOf(job, 0.9, 1), 'Computing spectra');
  for (const [feature, signal] of signals.entries()) {
    const filtered = medianFilter(signal, wholeFrames(activity.medianSeconds, fps));
    for (let i = 0; i < signal.length; i++) signal[i] = Math.log1p(filtered[i]) / Math.LN2;
    await pace((feature + 1) / signals.length);
  }
  return signals;
}

function aboveAnyThreshold(
  signals: readonly Float32Array[],
  dormancy: FrameStates,
  settings: ActivitySettings,
): Int8Array {
  const active = new Int8Array(dormancy.length);
  for (const signal of signals) {
    const sorted = sortedSample(signal, dormancy);
    const floor = Math.log2(1 + settings.minPowerRatio * (2 ** quantile(sorted, 0.5) - 1));
    const threshold = Math.max(mixtureThreshold(sorted, settings), floor);
    for (let i = 0; i < active.length; i++) if (signal[i] > threshold) active[i] = 1;
  }
  return active;
}

/** 1 active, 0 quiet, and -1 outside dormancy or in noise. With the method off, every dormant frame is active. */
export function findActivity(
  signals: readonly Float32Array[],
  dormancy: FrameStates,
  fps: number,
  settings: ActivitySettings,
  { model, noise = [] }: { model?: FrameForest; noise?: readonly Interval[] } = {},
): FrameStates {
  let states: FrameStates = dormancy.map((state) => (state === DORMANT ? 1 : -1));
  if (settings.method !== 'off') {
    const forest = settings.method === 'supervised' ? model : undefined;
    if (settings.method === 'supervised' && !forest) {
      throw new InputError(
        'Supervised micro-activity needs an annotated recording. Add one, or use the mixture method.',
      );
    }
    const active = forest ? classifyFrames(forest, signals) : aboveAnyThreshold(signals, dormancy, settings);
    const window = wholeFrames(settings.majoritySeconds, fps);
    states = majority(
      states.map((state, frame) => (state < 0 ? state : active[frame])),
      window,
    );
    dropShortRuns(states, window >> 1, 0);
  }
  for (const { start, end } of noise) states.fill(-1, start, end);
  return states;
}

/** Labels are 1 active, 0 quiet and -1 anything else. Only dormant frames are learned from. */
export async function trainActivity(
  recordings: readonly { signals: readonly Float32Array[]; dormancy: FrameStates; labels: Int8Array }[],
  settings: ActivitySettings,
  job: Job = {},
): Promise<FrameForest> {
  const examples = recordings.map(({ signals, dormancy, labels }) => ({
    signals,
    labels: labels.map((label, frame) => (dormancy[frame] === DORMANT ? label : -1)),
  }));
  const [quiet, active] = countLabels(examples);
  if (quiet === 0 || active === 0) {
    throw new InputError(
      `Supervised micro-activity has no dormant frames annotated as ${quiet ? 'a behavior' : 'inactive'} to learn from. ` +
        'Annotate some, or use the mixture method.',
    );
  }
  return fitFrameForest(examples, settings.forest, job);
}
