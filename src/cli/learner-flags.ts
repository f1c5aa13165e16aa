import { type Command, Option } from 'commander';
import type { LearningSettings } from '../formats/boutline/models-settings.ts';

type Learner = LearningSettings['learner'];

const LEARNER_FLAGS = {
  boosting: ['--boosting', 'boosted trees (the default for a project)'],
  forest: ['--random-forest', 'a random forest'],
  'gradient-boosting': ['--gradient-boosting', "boosted trees with scikit-learn's defaults"],
  xgboost: ['--xgboost', "boosted trees with XGBoost's defaults"],
  catboost: ['--catboost', "boosted trees with CatBoost's defaults"],
  tabm: ['--tabm', 'a TabM network'],
  blend: ['--blend', 'boosted trees and TabM, averaged'],
  'mabe-xgboost': ['--mabe-xgboost', "the MABe method's XGBoost settings: deep trees, stopped early"],
  'mabe-lightgbm': ['--mabe-lightgbm', 'its LightGBM settings: trees grown leaf by leaf'],
  'mabe-catboost': ['--mabe-catboost', 'its CatBoost settings'],
  'mabe-pyboost': ['--mabe-pyboost', 'its Py-Boost settings'],
  'mabe-tabm': ['--mabe-tabm', 'its full-size TabM network (very slow)'],
} satisfies Record<Learner, [flag: string, help: string]>;

const learnerOptions = () =>
  Object.entries(LEARNER_FLAGS).map(([learner, [flag, help]]) => ({ learner, option: new Option(flag, help) }));

/** A flag for each learner, of which at most one may be given. */
export function addLearnerFlags(command: Command): void {
  const learners = learnerOptions().map(({ option }) => option);
  for (const option of learners)
    command.addOption(option.conflicts(learners.flatMap((other) => (other === option ? [] : other.attributeName()))));
}

export function chosenLearner(options: object): Learner | undefined {
  return learnerOptions().find(({ option }) => option.attributeName() in options)?.learner as Learner | undefined;
}
