import { type Table, tableOf } from '../table.ts';
import { clip, type Interval, totalFrames } from '../tracks/interval.ts';
import type { Subject } from '../tracks/subject.ts';
import { boutsOf, type Track } from '../tracks/track.ts';
import { filterRuns, type FilterSizes, filterTrack, type Run, runsOfTrack } from './filter.ts';

/** What people and a model say about one subject in one video. */
export interface Comparison {
  video: string;
  recording?: string;
  subject: Subject;
  frames: number;
  fps: number;
  truth: Track;
  /** Unfiltered. */
  predicted: Track;
}

/** A pair of the scan, in frames. */
export interface Setting {
  stitch: number;
  minBout: number;
}

export interface MatchOptions {
  /** Puts the true bouts through the same filter. */
  filterTruth: boolean;
  /** Leaves out the frames that have no label, which otherwise count as not the behavior. */
  labeledOnly: boolean;
}

export interface Scan extends MatchOptions {
  stitches: readonly number[];
  minBouts: readonly number[];
  thresholds: readonly number[];
}

export const DEFAULT_SIZES = Array.from({ length: 9 }, (_, i) => 5 * (i + 1));
export const DEFAULT_THRESHOLDS = Array.from({ length: 20 }, (_, i) => (i + 1) / 20);

/** A bout, and its highest intersection over union with a bout of the other side. */
export interface MatchedBout extends Interval {
  iou: number;
}

/** With unknown frames as absence. */
function twoStateRuns(track: Track, frames: number): Run[] {
  const bouts = boutsOf(track).map((bout) => ({ ...bout, present: true }));
  return runsOfTrack(bouts, frames).map((run) => (run.state < 0 ? { ...run, state: 0 } : run));
}

/** Prepares a comparison once, for matching its bouts at any number of settings. */
export function boutMatcher(comparison: Comparison, { filterTruth, labeledOnly }: MatchOptions) {
  const [truthRuns, predictedRuns] = [comparison.truth, comparison.predicted].map((track) =>
    twoStateRuns(track, comparison.frames),
  );
  const counted = (range: Interval) =>
    labeledOnly ? totalFrames(clip(comparison.truth, range)) : range.end - range.start;
  const boutsIn = (runs: readonly Run[]) =>
    runs
      .filter(({ state }) => state === 1)
      .map(({ start, duration }) => {
        const end = start + duration;
        return { start, end, size: counted({ start, end }), iou: 0 };
      })
      .filter(({ size }) => size > 0);
  return ({ stitch, minBout }: Setting, isFiltered = false): Matched => {
    const sizes = { interpolate: 0, stitch, minBout };
    const truth = boutsIn(filterTruth ? filterRuns(truthRuns, sizes) : truthRuns);
    const predicted = boutsIn(isFiltered ? predictedRuns : filterRuns(predictedRuns, sizes));
    for (let t = 0, p = 0; t < truth.length && p < predicted.length;) {
      const [a, b] = [truth[t], predicted[p]];
      const [start, end] = [Math.max(a.start, b.start), Math.min(a.end, b.end)];
      if (start < end) {
        const shared = counted({ start, end });
        const iou = shared / (a.size + b.size - shared);
        a.iou = Math.max(a.iou, iou);
        b.iou = Math.max(b.iou, iou);
      }
      if (a.end <= b.end) t++;
      else p++;
    }
    return { truth, predicted };
  };
}

/** Each is NaN where it is undefined. */
export function ratios(tp: number, fp: number, fn: number) {
  const [precision, recall] = [tp / (tp + fp), tp / (tp + fn)];
  return { precision, recall, f1: (2 * precision * recall) / (precision + recall) };
}

export interface BoutScore extends Setting, ReturnType<typeof ratios> {
  threshold: number;
  tp: number;
  fn: number;
  fp: number;
}

type Matched = Record<'truth' | 'predicted', MatchedBout[]>;

function countMatches(counts: Pick<BoutScore, 'threshold' | 'tp' | 'fn' | 'fp'>, { truth, predicted }: Matched): void {
  for (const { iou } of truth) counts[iou >= counts.threshold ? 'tp' : 'fn']++;
  for (const { iou } of predicted) if (iou < counts.threshold) counts.fp++;
}

/**
 * How the bouts score that a bout filter really gives. The scan takes unknown frames as absence and stitches across
 * them; a filter joins bouts only across those that it has interpolated.
 */
export function scoreFilter(
  comparisons: readonly Comparison[],
  options: MatchOptions,
  sizes: FilterSizes,
  threshold: number,
): BoutScore {
  const { stitch, minBout } = sizes;
  const counts = { threshold, tp: 0, fn: 0, fp: 0 };
  for (const comparison of comparisons) {
    const predicted = filterTrack(comparison.predicted, comparison.frames, sizes);
    countMatches(counts, boutMatcher({ ...comparison, predicted }, options)(sizes, true));
  }
  return { stitch, minBout, ...counts, ...ratios(counts.tp, counts.fp, counts.fn) };
}

/** The filter that comes nearest to a setting of the scan. It interpolates more than before only if that scores better. */
export function filterFor(
  comparisons: readonly Comparison[],
  options: MatchOptions,
  { stitch, minBout, threshold }: BoutScore,
  interpolate: number,
): { sizes: FilterSizes; score: BoutScore } {
  return [...new Set([interpolate, Math.max(interpolate, stitch)])]
    .map((size) => ({ interpolate: size, stitch, minBout }))
    .map((sizes) => ({ sizes, score: scoreFilter(comparisons, options, sizes, threshold) }))
    .reduce((kept, wider) => (wider.score.f1 > (kept.score.f1 || 0) + TIE ? wider : kept));
}

export interface ScanResult {
  /** By stitch, minimum length and threshold. */
  scores: BoutScore[];
  /** The setting with the highest F1 at the middle threshold, as it scores there. */
  best: BoutScore;
}

const ascending = (values: readonly number[]) => [...new Set(values)].sort((a, b) => a - b);
const TIE = 1e-12;

export async function scanSettings(
  comparisons: readonly Comparison[],
  scan: Scan,
  pace?: (fraction: number) => Promise<void>,
): Promise<ScanResult> {
  const matchers = comparisons.map((comparison) => boutMatcher(comparison, scan));
  const thresholds = ascending(scan.thresholds);
  const settings = ascending(scan.stitches).flatMap((stitch) =>
    ascending(scan.minBouts).map((minBout) => ({ stitch, minBout })),
  );
  const scores: BoutScore[] = [];
  for (const [i, setting] of settings.entries()) {
    await pace?.(i / settings.length);
    const counts = thresholds.map((threshold) => ({ threshold, tp: 0, fn: 0, fp: 0 }));
    for (const match of matchers) {
      const matched = match(setting);
      for (const count of counts) countMatches(count, matched);
    }
    for (const count of counts) scores.push({ ...setting, ...count, ...ratios(count.tp, count.fp, count.fn) });
  }
  const best = scores
    .filter(({ threshold }) => threshold === thresholds[thresholds.length >> 1])
    .reduce((leader, score) => (score.f1 > (leader.f1 || 0) + TIE ? score : leader));
  return { scores, best };
}

export const scoresAt = (scores: readonly BoutScore[], { stitch, minBout }: Setting): BoutScore[] =>
  scores.filter((score) => score.stitch === stitch && score.minBout === minBout);

export function scoreTable(name: string, scores: readonly BoutScore[]): Table {
  return tableOf(name, scores, [
    ['stitch', ({ stitch }) => stitch],
    ['filter', ({ minBout }) => minBout],
    ['threshold', ({ threshold }) => threshold],
    ['tp', ({ tp }) => tp],
    ['fn', ({ fn }) => fn],
    ['fp', ({ fp }) => fp],
    ['pr', ({ precision }) => precision],
    ['re', ({ recall }) => recall],
    ['f1', ({ f1 }) => f1],
  ]);
}
