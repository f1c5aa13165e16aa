import { type Command, InvalidArgumentError, Option } from 'commander';
import type { FeatureSetName } from '../core/features/registry.ts';
import type { LearningSettings } from '../formats/boutline/models-settings.ts';
import { positiveNumber, repeatable, UsageError, wholeNumber } from './command.ts';
import { addLearnerFlags, chosenLearner } from './learner-flags.ts';
import { addMethodFlags, given, type MethodFlags, namePairs, names } from './method-flags.ts';
import { between } from './number-flags.ts';
import { addSmoothingFlags, type SmoothingFlags } from './smoothing-flags.ts';

export interface TrainOptions
  extends SmoothingFlags, MethodFlags, Partial<Pick<LearningSettings, 'seed' | 'folds' | 'foldsBy' | 'pseudoWeight'>> {
  behavior?: string[];
  features?: FeatureSetName;
  fps?: number;
  tune?: 'grid' | 'tpe';
  tuneSeconds?: number;
  tuneTrials?: number;
  front?: string;
  back?: string;
  sides?: [string, string][];
  fixed?: string[];
  keep?: boolean;
  pseudoLabels?: string;
  logDir?: string;
}

const DEFAULT_TUNING_SECONDS = 60;

function foldUnit(text: string): LearningSettings['foldsBy'] {
  if (text === 'recording' || text === 'animal') return text;
  if (/^tag:./.test(text)) return { tag: text.slice('tag:'.length) };
  throw new InvalidArgumentError('Expected recording, animal or tag:NAME.');
}

export function addTrainFlags(command: Command): void {
  command
    .option('--behavior <name>', 'a behavior to train, repeatable (default: all that can be)', repeatable(String))
    .addOption(
      new Option('--features <set>', 'the feature set').choices(['multiscale', 'jabs', 'social', 'social+multiscale']),
    )
    .option('--seed <n>', 'the same seed gives the same model', between(0, 2 ** 31 - 1, wholeNumber))
    .option('--fps <rate>', 'frames per second of recordings whose files state none', positiveNumber);
  addLearnerFlags(command);
  command
    .option('--folds <n>', 'how many folds to cross-validate on', between(2, 20, wholeNumber))
    .option('--folds-by <unit>', 'what is held out together: recording, animal or tag:NAME', foldUnit)
    .addOption(new Option('--tune <method>', "search for the learner's settings").choices(['grid', 'tpe']))
    .option('--tune-seconds <s>', `the time to search for (default: ${DEFAULT_TUNING_SECONDS})`, positiveNumber)
    .option('--tune-trials <n>', 'the most settings to try per behavior', between(1, 100_000, wholeNumber))
    .option('--pseudo-weight <w>', 'also learn from sure saved predictions, at this weight', between(0, 1, Number))
    .option('--pseudo-labels <table.csv>', 'take the pseudo labels from a table instead; needs --pseudo-weight')
    .option('--front <keypoint>', 'the keypoint that the animal faces with')
    .option('--back <keypoint>', 'the keypoint at the rear of its body')
    .option('--sides <left=right,...>', 'keypoints that mirror each other', namePairs)
    .option('--fixed <keypoint,...>', 'keypoints that are landmarks, not body parts', names)
    .option('--keep', 'also keep the model in the project, as the version in use')
    .option('--log-dir <dir>', 'also write the training and tuning logs, bout durations and held-out scores');
  addSmoothingFlags(command, 'decode exclusive groups with an HMM');
  addMethodFlags(command);
}

export function tuningOf({ tune, tuneSeconds, tuneTrials }: TrainOptions, saved?: LearningSettings['tuning']) {
  const method = tune ?? saved?.method;
  if (!method && (tuneSeconds ?? tuneTrials)) throw new UsageError('Add --tune grid or --tune tpe.');
  const seconds = tuneSeconds ?? saved?.seconds ?? DEFAULT_TUNING_SECONDS;
  return method && { method, seconds, trials: tuneTrials ?? saved?.trials };
}

/** Flags go over the settings that the project has from the app. */
export function withFlags(saved: LearningSettings, options: TrainOptions): LearningSettings {
  const { seed, folds, foldsBy, pseudoWeight, front, back, sides, fixed } = options;
  return {
    ...saved,
    ...given({ seed, folds, foldsBy, pseudoWeight, learner: chosenLearner(options) }),
    leaveOneOut: (folds ?? foldsBy) ? 0 : saved.leaveOneOut,
    tuning: tuningOf(options, saved.tuning),
    anatomy: { ...saved.anatomy, ...given({ front, back, sides, fixed }) },
  };
}

const NEED_POSES = [
  'foldsBy',
  'pseudoWeight',
  'front',
  'back',
  'sides',
  'fixed',
  'smoothing',
  'stay',
  'keep',
  'pseudoLabels',
  'logDir',
  'modelPer',
  'decoding',
  'repeats',
  'negativeShare',
  'unknownShare',
  'boutWeights',
  'augment',
  'lag',
  'history',
  'normalize',
  'parts',
  'searchTrials',
] as const;

/** For training on an export. */
export function refusePoseFlags(options: TrainOptions): void {
  const unusable = NEED_POSES.find((name) => name in options)?.replace(/[A-Z]/, (first) => `-${first.toLowerCase()}`);
  const flag = options.features && options.features !== 'jabs' ? `features ${options.features}` : unusable;
  if (flag) throw new UsageError(`--${flag} needs a project. A training export holds jabs features, and no poses.`);
}
