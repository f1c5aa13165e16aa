import { frameScore } from '../src/core/learn/report/scores.ts';
import { train } from '../src/core/learn/training/train.ts';
import { hasSharedData } from '../src/shared-data.fixtures.ts';
import { type Answer, answersOf, leaveOut, readSet, SETS } from './labeled-sets.ts';
import { heading, report, skipped } from './report.ts';

// The baselines leave out one recording at a time. This does so for the smallest set, and two or three for the others.
const OUTER_FOLDS = 7;

/** The recordings that are scored play no part in training, nor in choosing the smoothing and the threshold. */
async function scoreSet(name: string): Promise<number[]> {
  const recordings = await readSet(name);
  const behaviors = Object.keys(SETS[name]).map((name) => ({ name }));
  const answers: Answer[] = [];
  const promised = behaviors.map(() => 0);
  for (let fold = 0; fold < OUTER_FOLDS; fold++) {
    const { training, test } = leaveOut(recordings, fold, OUTER_FOLDS);
    const { model } = await train(training, behaviors);
    model.behaviors.forEach(({ scores }, i) => (promised[i] += (scores?.frame.f1 ?? NaN) / OUTER_FOLDS));
    answers.push(...(await answersOf(model, test)));
  }
  return Object.entries(SETS[name]).map(([behavior, { floor }], i) => {
    const { precision, recall, f1 } = frameScore(answers.filter((answer) => answer.behavior === behavior));
    const detail = `precision ${precision.toFixed(2)}, recall ${recall.toFixed(2)}; training reported ${promised[i].toFixed(2)}`;
    report({ name: `${name}: ${behavior}`, value: f1, atLeast: floor, detail });
    return f1;
  });
}

heading('Accuracy: frame F1, pooled over recordings left out');
if (hasSharedData) {
  const scores: number[] = [];
  // Naming sets on the command line runs only those.
  const named = Object.keys(SETS).filter((name) => process.argv.includes(name));
  for (const name of named.length > 0 ? named : Object.keys(SETS)) scores.push(...(await scoreSet(name)));
  if (named.length === 0)
    report({ name: 'mean', value: scores.reduce((sum, f1) => sum + f1) / scores.length, atLeast: 0.72 });
} else {
  skipped('accuracy', 'the labeled data sets are not here');
}
