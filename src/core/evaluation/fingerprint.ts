import type { Emissions } from '../learn/hmm.ts';
import { type Interval, runsOf } from '../tracks/interval.ts';

/** About the pixels across a saved plot. */
const MAX_BINS = 1000;

/** A model's answers and the truth over time, in bins of frames. */
export interface Fingerprint {
  frames: number;
  binFrames: number;
  /** For each label, the mean probability in each bin; NaN where the model has no answer. */
  probabilities: Float32Array[];
  /** For each label, the runs of bins in which it is ever true, in frames. */
  truth: Interval[][];
}

/** A model that gives no probabilities is taken to be sure of what it predicts. */
export function fingerprintOf(
  labels: number,
  truth: Int16Array,
  predicted: Int16Array,
  given?: Emissions,
): Fingerprint {
  const frames = truth.length;
  const binFrames = Math.ceil(frames / MAX_BINS);
  const bins = Math.ceil(frames / binFrames);
  const each = Array.from({ length: labels }, (_, label) => {
    const [sums, counts, isTrue] = [new Float32Array(bins), new Float32Array(bins), new Uint8Array(bins)];
    for (let frame = 0; frame < frames; frame++) {
      const bin = Math.floor(frame / binFrames);
      const probability = given?.[label][frame] ?? (predicted[frame] < 0 ? NaN : +(predicted[frame] === label));
      if (truth[frame] === label) isTrue[bin] = 1;
      if (Number.isNaN(probability)) continue;
      sums[bin] += probability;
      counts[bin]++;
    }
    return {
      means: sums.map((total, bin) => total / counts[bin]),
      runs: runsOf(isTrue, 1).map(({ start, end }) => ({
        start: start * binFrames,
        end: Math.min(frames, end * binFrames),
      })),
    };
  });
  return { frames, binFrames, probabilities: each.map(({ means }) => means), truth: each.map(({ runs }) => runs) };
}
