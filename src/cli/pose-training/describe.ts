import type { ErrorSummary } from '../../core/heatmaps/metrics.ts';
import type { TrainedTask } from '../../core/posenet/labeled.ts';
import { plural } from '../../core/words.ts';
import type { Scores } from '../../project/pose-training/test.ts';
import { alignedLines } from '../agreement/outputs.ts';

export const TASK_WORDS: Record<TrainedTask, string> = {
  single: 'one animal',
  multi: 'several animals',
  corners: 'arena corners',
  boli: 'fecal boli',
};

const fixed = (value: number, digits = 2) => (Number.isNaN(value) ? 'none' : value.toFixed(digits));

function summaryLines(title: string, rows: (ErrorSummary & { name: string })[]): string[] {
  const cells = rows.map(({ name, meanErrorPx, semPx, count }) => [name, fixed(meanErrorPx), fixed(semPx), count]);
  return rows.length > 0 ? ['', ...alignedLines([[title, 'Error (px)', 'SEM', 'Points'], ...cells])] : [];
}

/** `which` describes the frames, such as "held-out frame". */
export function describeScores(scores: Scores, which: string): string[] {
  const spread = 'semPx' in scores && !Number.isNaN(scores.semPx) ? ` ± ${fixed(scores.semPx)}` : '';
  const inCm = scores.meanErrorCm === undefined ? '' : ` (${fixed(scores.meanErrorCm, 3)} cm)`;
  const error = Number.isNaN(scores.meanErrorPx)
    ? 'none, as nothing was matched'
    : `${fixed(scores.meanErrorPx)}${spread} px${inCm}`;
  const first = `Mean error on ${plural(scores.frames, which)}: ${error}`;
  switch (scores.task) {
    case 'single':
      return [first, ...summaryLines('Keypoint', scores.keypoints), ...summaryLines('Category', scores.categories)];
    case 'multi':
      return [first, 'A point that is missed, or farther off, counts as 15 px.'];
    case 'corners':
      return [first];
    case 'boli':
      return [
        first,
        `Precision ${fixed(scores.precision)}, recall ${fixed(scores.recall)}, TP / (TP + FP + FN) ${fixed(scores.jaccard)}`,
        `${scores.truePositives} found, ${scores.falseNegatives} missed, ${scores.falsePositives} false`,
      ];
  }
}
