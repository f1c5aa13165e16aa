import { frameScore } from '../src/core/learn/report/scores.ts';
import { train } from '../src/core/learn/training/train.ts';
import { seededRandom } from '../src/core/random.ts';
import { hasSharedData } from '../src/shared-data.fixtures.ts';
import { Annotator } from './annotator.ts';
import { type Answer, answersOf, leaveOut, readSet, SETS } from './labeled-sets.ts';
import { heading, report, skipped } from './report.ts';

const OUTER_FOLDS = 3;

/** The shares of the training recordings' frames that have been watched at each retraining; 0 is the first bouts. */
const SHARES = [0, 0.02, 0.05, 0.1, 0.2];

/** For each of the shares, the answers on the recordings that were left out. */
async function simulate(name: string): Promise<Record<'suggested' | 'random', Answer[][]>> {
  const recordings = await readSet(name);
  const names = Object.keys(SETS[name]);
  const answers = { suggested: SHARES.map((): Answer[] => []), random: SHARES.map((): Answer[] => []) };
  for (let fold = 0; fold < OUTER_FOLDS; fold++) {
    const { training, test } = leaveOut(recordings, fold, OUTER_FOLDS);
    for (const choice of ['suggested', 'random'] as const) {
      const annotator = new Annotator(training, names, seededRandom(fold));
      for (const [step, share] of SHARES.entries()) {
        if (choice === 'random') annotator.watchAtRandom(share);
        const { model } = await train(
          annotator.labeled,
          names.map((name) => ({ name })),
        );
        answers[choice][step].push(...(await answersOf(model, test)));
        if (choice === 'suggested' && step + 1 < SHARES.length) await annotator.watchSuggested(model, SHARES[step + 1]);
      }
    }
  }
  return answers;
}

const percents = SHARES.slice(1).map((share) => 100 * share);
heading(
  `Fewer labels: frame F1 on recordings left out, from five bouts and then ${percents.join(', ')} % of the frames`,
);
if (hasSharedData) {
  let reached = 0;
  for (const [name, behaviors] of Object.entries(SETS)) {
    const answers = await simulate(name);
    for (const [behavior, { forest }] of Object.entries(behaviors)) {
      for (const [choice, steps] of Object.entries(answers)) {
        const scores = steps.map((all) => frameScore(all.filter((answer) => answer.behavior === behavior)).f1);
        const value = scores[scores.length - 1];
        const curve = scores.map((f1) => f1.toFixed(2)).join(' ');
        const detail = choice === 'suggested' ? `${curve}; the baseline forest, from all frames: ${forest}` : curve;
        report({ name: `${name}: ${behavior}, ${choice}`, value, detail });
        if (choice === 'suggested' && value >= forest) reached++;
      }
    }
  }
  report({ name: 'behaviors at which suggestions reach the baseline forest', value: reached, atLeast: 5 });
} else {
  skipped('fewer labels', 'the labeled data sets are not here');
}
