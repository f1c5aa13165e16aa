import { partOf } from '../../job.ts';
import { seededRandom, shuffle } from '../../random.ts';
import type { Score } from '../model.ts';
import type { RowLabels } from '../training/fitting.ts';
import type { TrainingBehavior, TrainingOptions, TrainingRecording } from '../training/inputs.ts';
import { learnersOf } from '../training/learners.ts';
import type { TrainingSteps } from '../training/steps.ts';
import { beginTraining, decodeFolds } from '../training/train.ts';
import { frameScore } from './scores.ts';

export interface LearningPoint extends Score {
  /** The share of the labels that were learned from. Every point is scored on all of them. */
  share: number;
}

const SHARES = [0.125, 0.25, 0.5, 0.75, 1];

/** For each behavior, its held-out frame score as labels are added. Empty for one that cannot be scored. */
export async function learningCurves<Recording extends TrainingRecording>(
  recordings: readonly Recording[],
  behaviors: readonly TrainingBehavior[],
  options: TrainingOptions = {},
  steps: TrainingSteps<Recording> = {},
): Promise<LearningPoint[][]> {
  const { plan, features, labels, maxGapSeconds, fitting } = await beginTraining(recordings, behaviors, options, steps);
  const curves = labels.map((): LearningPoint[] => []);
  for (const [step, share] of SHARES.entries()) {
    const job = partOf(partOf(steps.job ?? {}, 0.2, 1), SHARES[step - 1] ?? 0, share);
    const predictors = await Promise.all(
      labels.map(async (own) =>
        own.foldCount === 0
          ? []
          : fitting.fitFolds(fewerLabels(own, share, options.seed ?? 0), learnersOf(options), {
              signal: job.signal,
            }),
      ),
    );
    const { heldOut } = await decodeFolds(plan, { features, predictors, maxGapSeconds }, steps, job, options.decoding);
    heldOut.forEach((stretches, i) => {
      if (labels[i].foldCount > 0) curves[i].push({ share, ...frameScore(stretches) });
    });
  }
  return curves;
}

/** Keeps whole runs of rows, as a person who had labeled less would have, and at least one of each class per fold. */
function fewerLabels(own: RowLabels, share: number, seed: number): RowLabels {
  const runsByKind = new Map<string, number[][]>();
  let [run, lastKind]: [number[], string] = [[], ''];
  for (const row of own.rows) {
    const kind = `${own.folds[row]} ${own.labels[row]}`;
    if (kind !== lastKind) {
      run = [];
      if (!runsByKind.get(kind)?.push(run)) runsByKind.set(kind, [run]);
    }
    run.push(row);
    lastKind = kind;
  }
  const kept = [...runsByKind.values()].flatMap((runs) => {
    const rows = shuffle(runs, seededRandom(seed)).flat();
    return rows.slice(0, Math.ceil(share * rows.length));
  });
  return { ...own, rows: Int32Array.from(kept).sort() };
}
