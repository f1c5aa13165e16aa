import { runsOf } from '../../tracks/interval.ts';
import type { FrameStates } from '../../tracks/track.ts';
import { decodeAlone, type Decoded, type Decoder, smooth } from '../decoding.ts';
import { clippedLogit, exp, sigmoid } from '../trees/portable-math.ts';
import { MarginCounts, plattCalibration } from './calibration.ts';

export const SMOOTHING_SECONDS = [0, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5];

export const DEFAULT_DECODER: Decoder = {
  calibration: { slope: 1, intercept: 0 },
  decoding: { smoothingSeconds: 0.1, threshold: 0.5 },
};

/** Consecutive frames, each with its margin from the fit that held out its fold. */
export interface FoldMargins {
  fps: number;
  margins: Float32Array;
  truth: FrameStates;
  folds: Int16Array;
}

export interface Decoders {
  /** Chosen on all the folds, for new recordings. */
  final: Decoder;
  /** For each fold, one chosen on the other folds, so that its score is not flattered. */
  byFold: Decoder[];
}

export function chooseDecoders(stretches: readonly FoldMargins[], folds: number, smoothings: number[]): Decoders {
  if (folds === 0) return { final: DEFAULT_DECODER, byFold: [] };
  const candidates = smoothings.map((seconds) => {
    const counts = Array.from({ length: folds }, () => new MarginCounts());
    for (const { margins, fps, truth, folds } of stretches)
      MarginCounts.tally(counts, smooth(margins, seconds, fps), truth, folds);
    return { seconds, counts };
  });
  const boutFolds = stretches.flatMap(({ truth, folds }) => runsOf(truth, 1).map(({ start }) => folds[start]));
  const without = (fold?: number) =>
    chooseDecoder(
      candidates.map(({ seconds, counts }) => ({
        seconds,
        counts: MarginCounts.sum(counts.filter((_, own) => own !== fold)),
      })),
      boutFolds.filter((own) => own !== fold).length,
    );
  if (folds === 1) return { final: without(), byFold: [DEFAULT_DECODER] };
  return { final: without(), byFold: Array.from({ length: folds }, (_, fold) => without(fold)) };
}

/** How far what the labels say about decoding and about the behavior's share of time may overrule the defaults. */
export const trustIn = (bouts: number) => (bouts * bouts) / (bouts * bouts + 12 * 12);

/** Thresholds whose F1 is within about this of the best are as good as it. */
const F1_NOISE = 0.01;

function chooseDecoder(candidates: { seconds: number; counts: MarginCounts }[], bouts: number): Decoder {
  const trust = trustIn(bouts);
  const usual = SMOOTHING_SECONDS.indexOf(DEFAULT_DECODER.decoding.smoothingSeconds);
  const { seconds, counts, curve, f1 } = candidates
    .map(({ seconds, counts }) => {
      const curve = counts.f1ByMargin();
      const f1 = curve.reduce((best, { f1 }) => Math.max(best, f1), 0);
      const steps = Math.abs(SMOOTHING_SECONDS.indexOf(seconds) - usual);
      return { seconds, counts, curve, f1, merit: f1 - (0.25 * steps) / (bouts + 5) };
    })
    .reduce((a, b) => (b.merit > a.merit ? b : a));

  // The frames of a bout are hardly more evidence than one of them, so the pull on the calibration is a bout's worth.
  const { slope, intercept } = plattCalibration(counts, Math.max(1, counts.presentFrames / Math.max(1, bouts)));
  let [sum, weights] = [0, 0];
  for (const point of curve) {
    const weight = exp((point.f1 - f1) / F1_NOISE);
    sum += weight * point.margin;
    weights += weight;
  }
  // For calibrated probabilities the best threshold is half the best F1, which is steadier than the measured one.
  const tuned = (sigmoid((slope * sum) / weights + intercept) + f1 / 2) / 2;
  const margin = (trust * (clippedLogit(tuned, 0.01) - intercept)) / Math.max(slope, 0.25);
  const calibration = { slope: trust * slope + (1 - trust), intercept: trust * intercept };
  const threshold = sigmoid(calibration.slope * margin + calibration.intercept);
  return { calibration, decoding: { smoothingSeconds: seconds, threshold } };
}

/** The frame F1 at the best threshold on the margins as they are: what decoding has to improve on. */
export function undecodedF1(stretches: readonly FoldMargins[], folds: number): number {
  if (folds === 0) return NaN;
  const counts = new MarginCounts();
  for (const own of stretches)
    MarginCounts.tally(Array<MarginCounts>(folds).fill(counts), own.margins, own.truth, own.folds);
  return counts.f1ByMargin().reduce((best, { f1 }) => Math.max(best, f1), 0);
}

/** Decodes each frame with the decoder of its fold. */
export function decodeHeldOut({ margins, folds, fps }: FoldMargins, { byFold }: Decoders): Decoded {
  const probability = new Float32Array(margins.length).fill(NaN);
  const states = new Int8Array(margins.length).fill(-1);
  const ratio = byFold.some(({ decoding }) => decoding.ratio) ? probability.slice() : undefined;
  byFold.forEach((decoder, fold) => {
    if (!folds.includes(fold)) return;
    const decoded = decodeAlone(decoder, margins, fps);
    for (let i = 0; i < folds.length; i++) {
      if (folds[i] !== fold) continue;
      probability[i] = decoded.probability[i];
      states[i] = decoded.states[i];
      if (ratio && decoded.ratio) ratio[i] = decoded.ratio[i];
    }
  });
  return { probability, states, ...(ratio && { ratio }) };
}
