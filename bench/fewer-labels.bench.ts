import { frameScore } from '../src/core/learn/report/scores.ts';
import { train } from '../src/core/learn/training/train.ts';
import { seededRandom } from '../src/core/random.ts';
import { hasSharedData } from '../src/shared-data.fixtures.ts';
import { Annotator } from './annotator.ts';
import { type Answer, answersOf, leaveOut, readSet, SETS } from './labeled-sets.ts';
import { heading, report, skipped } from './report.ts';

const OUTER_FOLDS = 2;

/** The shares of the training recordings' frames that have been watched at each retraining; 0 is the first bouts. */
const SHARES = [0, 0.05, 0.1, 0.2];

/** For each of the shares, the answers on the recordings that were left out. */
async function simulate(name: string): Promise<Record<'suggested' | 'random', Answer[][]>> {
  const recordings = await readSet(name);
  const names = Object.keys(SETS[name]);
  const answers = { suggested: SHARES.map((): Answer[] => []), random: SHARES.map((): Answer[] => []) };
  for (let fold = 0; fold < OUTER_FOLDS; fold++) {
    const { training, test } = leaveOut(recordings, fold, OUTER_FOLDS);
    const modelOf = async ({ labeled }: Annotator) =>
      (
        await train(
          labeled,
          names.map((name) => ({ name })),
        )
      ).model;
    const [guided, unguided] = [0, 1].map(() => new Annotator(training, names, seededRandom(fold)));
    let model = await modelOf(guided);
    const first = await answersOf(model, test);
    for (const steps of Object.values(answers)) steps[0].push(...first);
    for (let step = 1; step < SHARES.length; step++) {
      await guided.watchSuggested(model, SHARES[step]);
      model = await modelOf(guided);
      answers.suggested[step].push(...(await answersOf(model, test)));
      unguided.watchAtRandom(SHARES[step]);
      answers.random[step].push(...(await answersOf(await modelOf(unguided), test)));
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
