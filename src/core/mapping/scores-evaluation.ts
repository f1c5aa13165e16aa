import { sum } from '../collections.ts';
import { quantile } from '../stats/quantile.ts';
import { classScores, type Confusion, confusionCells, overallScores } from '../evaluation/metrics.ts';
import { tableOf, type Cell, type Table } from '../table.ts';
import { runsOf } from '../tracks/interval.ts';

/** A label per frame, with -1 for unknown. */
export interface LabeledAndPredicted {
  truth: ArrayLike<number>;
  predicted: ArrayLike<number>;
  fps: number;
}

export interface BoutDurations {
  count: number;
  /** The first quartile, median and third quartile, in seconds. */
  quartiles: number[];
}

export interface ClassEvaluation {
  precision: number;
  recall: number;
  f1: number;
  /** Labeled frames. */
  frames: number;
  /** Those of them that have no prediction. They count as missed. */
  unpredicted: number;
  labeledBouts: BoutDurations;
  predictedBouts: BoutDurations;
}

export interface LabelEvaluation {
  confusion: Confusion;
  classes: ClassEvaluation[];
  /** Over the labels that occur in the truth. */
  macroF1: number;
}

function durationsOf(recordings: readonly LabeledAndPredicted[], side: 'truth' | 'predicted', label: number) {
  const seconds = recordings.flatMap((own) =>
    runsOf(own[side], label).map(({ start, end }) => (end - start) / own.fps),
  );
  seconds.sort((a, b) => a - b);
  return { count: seconds.length, quartiles: [0.25, 0.5, 0.75].map((p) => quantile(seconds, p)) };
}

/** Frames are pooled over the recordings. Unlabeled frames do not count, nor do the predictions in them. */
export function evaluateLabels(recordings: readonly LabeledAndPredicted[], labelCount: number): LabelEvaluation {
  // One more label stands for "no prediction".
  const counts = Array.from({ length: labelCount + 1 }, () => new Array<number>(labelCount + 1).fill(0));
  const compared = recordings.map(({ truth, predicted, fps }) => {
    const kept = new Int32Array(truth.length).fill(-1);
    for (let frame = 0; frame < truth.length; frame++) {
      if (truth[frame] < 0) continue;
      if (predicted[frame] >= 0) kept[frame] = predicted[frame];
      counts[truth[frame]][kept[frame] < 0 ? labelCount : kept[frame]]++;
    }
    return { truth, predicted: kept, fps };
  });
  const classes = classScores(counts)
    .slice(0, labelCount)
    .map(({ precision, recall, f1 }, label) => ({
      precision,
      recall,
      f1,
      frames: sum(counts[label]),
      unpredicted: counts[label][labelCount],
      labeledBouts: durationsOf(compared, 'truth', label),
      predictedBouts: durationsOf(compared, 'predicted', label),
    }));
  const confusion = counts.slice(0, labelCount).map((row) => row.slice(0, labelCount));
  return { confusion, classes, macroF1: overallScores(counts).unweighted.f1 };
}

export function evaluationTables({ confusion, classes }: LabelEvaluation, names: readonly string[]): Table[] {
  const named = classes.map((own, label) => ({ ...own, name: names[label] }));
  const bouts = named.flatMap(({ name, labeledBouts, predictedBouts }): Cell[][] => [
    [name, 'labeled', labeledBouts.count, ...labeledBouts.quartiles],
    [name, 'predicted', predictedBouts.count, ...predictedBouts.quartiles],
  ]);
  return [
    tableOf('class_scores', named, [
      ['behavior', ({ name }) => name],
      ['precision', ({ precision }) => precision],
      ['recall', ({ recall }) => recall],
      ['f1', ({ f1 }) => f1],
      ['labeled_frames', ({ frames }) => frames],
      ['unpredicted_frames', ({ unpredicted }) => unpredicted],
    ]),
    tableOf('confusion', confusionCells(confusion), [
      ['labeled', ({ truth }) => names[truth]],
      ['predicted', ({ predicted }) => names[predicted]],
      ['frames', ({ frames }) => frames],
    ]),
    { name: 'bout_durations', columns: ['behavior', 'source', 'bouts', 'q1_s', 'median_s', 'q3_s'], rows: bouts },
  ];
}
