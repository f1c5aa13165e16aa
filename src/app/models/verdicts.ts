import type { LearningPoint } from '../../core/learn/report/learning-curve.ts';
import type { Report } from '../../core/learn/report/report.ts';

const WORTHWHILE_GAIN = 0.03;
const SMALL_GAIN = 0.01;
const GOOD_F1 = 0.85;

/** Answers "will more labels help?" from what the last doubling of the labels gained. */
export function learningVerdict(curve: readonly LearningPoint[]): string {
  const all = curve.at(-1)?.f1 ?? 0;
  const gain = all - (curve.findLast(({ share }) => share <= 0.5)?.f1 ?? 0);
  const gained = `the second half of the labels raised F1 by ${gain.toFixed(2)}`;
  if (gain >= WORTHWHILE_GAIN) return `Yes: ${gained}, so more should raise it further.`;
  if (gain >= SMALL_GAIN) return `A little: ${gained}. Choose the next ones where the model is unsure.`;
  if (all >= GOOD_F1) return 'Hardly: half of the labels did as well as all of them.';
  return 'Not more of the same: half of the labels did as well as all. Check those that the model contradicts, and the tracking.';
}

export function calibrationVerdict(bins: Report['calibration']): string {
  const frames = bins.reduce((sum, bin) => sum + bin.frames, 0);
  const gap = bins.reduce((sum, bin) => sum + bin.frames * Math.abs(bin.predicted - bin.observed), 0) / frames || 0;
  return `On the dashed line, 70% means right 7 times in 10. This model is off by ${(100 * gap).toFixed(1)} points on average.`;
}
