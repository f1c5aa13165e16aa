import { runsOf } from '../../tracks/interval.ts';
import type { FrameStates } from '../../tracks/track.ts';
import { decodeAlone, type Decoded, type Decoder, smooth } from '../decoding.ts';
import { sigmoid } from '../trees/portable-math.ts';
import { MarginCounts, plattCalibration } from './calibration.ts';

export const SMOOTHING_SECONDS = [0, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5, 2.5];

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
  return { final: without(), byFold: Array.from({ length: folds }, (_, fold) => without(fold)) };
}

function chooseDecoder(candidates: { seconds: number; counts: MarginCounts }[], bouts: number): Decoder {
  const { seconds, counts, best } = candidates
    .map((candidate) => ({ ...candidate, best: candidate.counts.f1ByMargin().reduce((a, b) => (b.f1 > a.f1 ? b : a)) }))
    .reduce((a, b) => (b.best.f1 > a.best.f1 ? b : a));
  const calibration = plattCalibration(counts, 1);
  const trust = bouts / (bouts + 50);
  const tuned = sigmoid(calibration.slope * best.margin + calibration.intercept);
  const threshold = trust * tuned + ((1 - trust) * best.f1) / 2;
  return { calibration, decoding: { smoothingSeconds: seconds, threshold } };
}

/** Decodes each frame with the decoder of its fold. */
export function decodeHeldOut({ margins, folds, fps }: FoldMargins, { byFold }: Decoders): Decoded {
  const probability = new Float32Array(margins.length).fill(NaN);
  const states = new Int8Array(margins.length).fill(-1);
  byFold.forEach((decoder, fold) => {
    if (!folds.includes(fold)) return;
    const decoded = decodeAlone(decoder, margins, fps);
    for (let i = 0; i < folds.length; i++) {
      if (folds[i] !== fold) continue;
      probability[i] = decoded.probability[i];
      states[i] = decoded.states[i];
    }
  });
  return { probability, states };
}
