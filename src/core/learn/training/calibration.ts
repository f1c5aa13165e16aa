import type { FrameStates } from '../../tracks/track.ts';
import { type Decoder, MAX_MARGIN } from '../decoding.ts';
import { logLoss, sigmoid } from '../trees/portable-math.ts';

const BINS = 960;

const marginOf = (bin: number, bins = BINS) => ((bin + 0.5) / bins - 0.5) * 2 * MAX_MARGIN;

/** How many labeled frames have each margin. Calibration and thresholds need no more, however many frames there are. */
export class MarginCounts {
  readonly present: Float64Array;
  readonly absent: Float64Array;

  constructor(bins = BINS) {
    this.present = new Float64Array(bins);
    this.absent = new Float64Array(bins);
  }

  /** Counts each labeled frame in the entry of `counts` for its fold. */
  static tally(counts: MarginCounts[], margins: Float32Array, truth: FrameStates, folds: Int16Array): void {
    const bins = counts[0].present.length;
    for (let i = 0; i < truth.length; i++) {
      if (truth[i] < 0 || Number.isNaN(margins[i])) continue;
      const bin = Math.max(0, Math.min(bins - 1, Math.floor((margins[i] / (2 * MAX_MARGIN) + 0.5) * bins)));
      (truth[i] === 1 ? counts[folds[i]].present : counts[folds[i]].absent)[bin]++;
    }
  }

  static sum(parts: MarginCounts[]): MarginCounts {
    const total = new MarginCounts(parts[0]?.present.length);
    for (const { present, absent } of parts) {
      for (let bin = 0; bin < present.length; bin++) {
        total.present[bin] += present[bin];
        total.absent[bin] += absent[bin];
      }
    }
    return total;
  }

  get presentFrames(): number {
    return this.present.reduce((sum, count) => sum + count, 0);
  }

  /** The frame F1 when everything from each margin up is called present, by ascending margin. */
  f1ByMargin(): { margin: number; f1: number }[] {
    const labeled = this.presentFrames;
    const scores = [];
    for (let bin = this.present.length - 1, hits = 0, predicted = 0; bin >= 0; bin--) {
      hits += this.present[bin];
      predicted += this.present[bin] + this.absent[bin];
      scores.push({ margin: marginOf(bin - 0.5, this.present.length), f1: (2 * hits) / (predicted + labeled) || 0 });
    }
    return scores.reverse();
  }
}

const MIN_SLOPE = 0.05;

/**
 * Platt's logistic fit, by Newton's method. It is pulled toward leaving the margins as they are, with the force of
 * `priorFrames`, which keeps it finite when the classes do not overlap.
 */
export function plattCalibration({ present, absent }: MarginCounts, priorFrames: number): Decoder['calibration'] {
  const bins = [...present.keys()].filter((bin) => present[bin] + absent[bin] > 0);
  const lossOf = (slope: number, intercept: number) =>
    bins.reduce(
      (sum, bin) => {
        const odds = slope * marginOf(bin, present.length) + intercept;
        return sum + present[bin] * logLoss(odds, 1) + absent[bin] * logLoss(odds, 0);
      },
      (priorFrames / 2) * ((slope - 1) ** 2 + intercept ** 2),
    );

  let [slope, intercept] = [1, 0];
  for (let round = 0, loss = lossOf(slope, intercept); round < 50; round++) {
    let [bySlope, byIntercept] = [priorFrames * (slope - 1), priorFrames * intercept];
    let [slopes, mixed, intercepts] = [priorFrames, 0, priorFrames];
    for (const bin of bins) {
      const [margin, frames] = [marginOf(bin, present.length), present[bin] + absent[bin]];
      const p = sigmoid(slope * margin + intercept);
      bySlope += (frames * p - present[bin]) * margin;
      byIntercept += frames * p - present[bin];
      slopes += frames * p * (1 - p) * margin * margin;
      mixed += frames * p * (1 - p) * margin;
      intercepts += frames * p * (1 - p);
    }
    const determinant = slopes * intercepts - mixed * mixed;
    // A slope below zero would turn the model's answers upside down, on the word of a few bouts.
    const slopeStep = Math.min(slope - MIN_SLOPE, (intercepts * bySlope - mixed * byIntercept) / determinant);
    const interceptStep = (byIntercept - mixed * slopeStep) / intercepts;
    let size = 1;
    while (size > 1e-6 && !(lossOf(slope - size * slopeStep, intercept - size * interceptStep) < loss)) size /= 2;
    if (size <= 1e-6) break;
    slope -= size * slopeStep;
    intercept -= size * interceptStep;
    const gain = loss - (loss = lossOf(slope, intercept));
    if (gain < 1e-9 * loss) break;
  }
  return { slope, intercept };
}
