import { median } from '../../stats/quantile.ts';
import { runsOf } from '../../tracks/interval.ts';
import type { Decoder } from '../decoding.ts';
import { halfWindow, likelihoodRatios, logOdds, type Platt, windowMean } from '../ratio-decoding.ts';
import { sigmoid } from '../trees/portable-math.ts';
import { MarginCounts, plattCalibration } from './calibration.ts';
import { DEFAULT_DECODER, type Decoders, type FoldMargins } from './choose-decoding.ts';

const FINE_BINS = 12_288;
/** Next to no pull on the fit: only enough to keep it finite. */
const PRIOR_FRAMES = 1e-6;
const MAX_WINDOW_SECONDS = 240;

/** Thresholds run from -11 to 20 in tenths. */
const THRESHOLDS = Array.from({ length: 311 }, (_, i) => (i - 110) / 10);

interface Fit {
  calibration: Platt;
  prior: number;
}

function plattFit(counts: MarginCounts): Fit {
  const [present, absent] = [counts.presentFrames, counts.absent.reduce((sum, count) => sum + count, 0)];
  const calibration = present > 0 && absent > 0 ? plattCalibration(counts, PRIOR_FRAMES) : { slope: 1, intercept: 0 };
  return { calibration, prior: present / (present + absent) || 0 };
}

/** Labeled frames, by how many of the thresholds they pass. */
type Passes = Record<'present' | 'absent', Float64Array>;

function countPasses(passes: Passes, scores: Float32Array, { truth, folds }: FoldMargins, fold: number): void {
  const scoreAt = (i: number) => (scores[i] > -Infinity ? scores[i] : -Infinity);
  for (let i = 0; i < scores.length; i++) {
    if (truth[i] < 0 || folds[i] !== fold) continue;
    // A bout of one frame is dropped, so a frame stays only with one of its neighbors.
    const score = Math.min(scoreAt(i), Math.max(scoreAt(i - 1), scoreAt(i + 1)));
    const passed = Math.max(0, Math.min(THRESHOLDS.length, Math.ceil((score - THRESHOLDS[0]) * 10)));
    (truth[i] === 1 ? passes.present : passes.absent)[passed]++;
  }
}

/** The threshold with the best frame F1; of equals, the lowest that some frame fails. */
function bestThreshold(all: Passes[]): number {
  const count = (kind: keyof Passes, passed: number) => all.reduce((sum, own) => sum + own[kind][passed], 0);
  const total = (kind: keyof Passes) => all.reduce((sum, own) => own[kind].reduce((a, b) => a + b, sum), 0);
  const [labeled, frames] = [total('present'), total('present') + total('absent')];
  let [hits, predicted, best] = [0, 0, { threshold: 0, f1: 0 }];
  for (let i = THRESHOLDS.length - 1; i >= 0 && predicted < frames; i--) {
    hits += count('present', i + 1);
    predicted += count('present', i + 1) + count('absent', i + 1);
    const f1 = (2 * hits) / (predicted + labeled);
    if (f1 > 0 && f1 >= best.f1) best = { threshold: THRESHOLDS[i], f1 };
  }
  return best.threshold;
}

/**
 * Platt scores, smoothed over the median labeled bout, and the best threshold on them. Each fold is scored by a fit on
 * the other folds.
 */
export function chooseRatioDecoders(stretches: readonly FoldMargins[], folds: number): Decoders {
  if (folds === 0) return { final: DEFAULT_DECODER, byFold: [] };
  const durations = stretches.flatMap(({ truth, fps }) =>
    runsOf(truth, 1).map(({ start, end }) => (end - start) / fps),
  );
  const windowSeconds = Math.min(MAX_WINDOW_SECONDS, median(durations) || 0);
  const counts = Array.from({ length: folds }, () => new MarginCounts(FINE_BINS));
  for (const own of stretches) MarginCounts.tally(counts, own.margins, own.truth, own.folds);
  const others = <T>(all: T[], fold?: number) => all.filter((_, own) => own !== fold || folds === 1);
  const fits = counts.map((_, fold) => plattFit(MarginCounts.sum(others(counts, fold))));

  const blank = () => new Float64Array(THRESHOLDS.length + 1);
  const passes = fits.map(() => ({ present: blank(), absent: blank() }));
  for (const stretch of stretches) {
    for (const fold of new Set(stretch.folds)) {
      const ratios = likelihoodRatios(stretch.margins, fits[fold].calibration, fits[fold].prior);
      countPasses(passes[fold], windowMean(ratios, halfWindow(windowSeconds, stretch.fps)), stretch, fold);
    }
  }
  const decoderOf = ({ calibration, prior }: Fit, fold?: number): Decoder => ({
    calibration,
    decoding: {
      smoothingSeconds: windowSeconds / 4,
      threshold: sigmoid(bestThreshold(others(passes, fold)) + logOdds(prior)),
      ratio: { prior, windowSeconds },
    },
  });
  return { final: decoderOf(plattFit(MarginCounts.sum(counts))), byFold: fits.map(decoderOf) };
}
