import type { FeatureSetName } from '../src/core/features/registry.ts';
import { frameScore } from '../src/core/learn/report/scores.ts';
import { train } from '../src/core/learn/training/train.ts';
import { pairSubject } from '../src/core/tracks/subject.ts';
import { hasSharedData } from '../src/shared-data.fixtures.ts';
import { type Answer, answersOf, leaveOut, readSet, SETS } from './labeled-sets.ts';
import { heading, report, skipped } from './report.ts';

const OUTER_FOLDS = 4;
const FEATURES: FeatureSetName[] = ['social', 'multiscale', 'social+multiscale'];

heading('Features of a pair on rat-social: frame F1, pooled over recordings left out');
if (hasSharedData) {
  // The labels describe the pair, and are written on its first animal.
  const recordings = (await readSet('rat-social')).map((own) => ({
    ...own,
    tracks: own.tracks.map((track) => ({ ...track, subject: pairSubject(0, 1) })),
  }));
  const behaviors = Object.keys(SETS['rat-social']).map((name) => ({ name }));
  // Naming feature sets on the command line runs only those.
  const named = FEATURES.filter((name) => process.argv.includes(name));
  for (const features of named.length > 0 ? named : FEATURES) {
    const answers: Answer[] = [];
    for (let fold = 0; fold < OUTER_FOLDS; fold++) {
      const { training, test } = leaveOut(recordings, fold, OUTER_FOLDS);
      answers.push(...(await answersOf((await train(training, behaviors, { features })).model, test)));
    }
    const scores = behaviors.map(({ name }) => frameScore(answers.filter(({ behavior }) => behavior === name)).f1);
    report({
      name: `${features}: mean`,
      value: scores.reduce((sum, f1) => sum + f1) / scores.length,
      detail: behaviors.map(({ name }, i) => `${name} ${scores[i].toFixed(3)}`).join(', '),
    });
  }
} else {
  skipped('pair-features', 'the labeled data sets are not here');
}
