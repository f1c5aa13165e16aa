import { type Command, InvalidArgumentError, Option } from 'commander';
import type { FeatureSetName } from '../../core/features/registry.ts';
import type { BehaviorInfo } from '../../core/learn/model.ts';
import type { LearningSettings } from '../../formats/boutline/models-settings.ts';
import { addCommand, positiveNumber, repeatable, UsageError, warn, wholeNumber } from '../command.ts';

const LEARNER_FLAGS = {
  boosting: ['--boosting', 'boosted trees (the default)'],
  forest: ['--random-forest', 'a random forest'],
  'gradient-boosting': ['--gradient-boosting', "boosted trees with scikit-learn's defaults"],
  xgboost: ['--xgboost', "boosted trees with XGBoost's defaults"],
  catboost: ['--catboost', "boosted trees with CatBoost's defaults"],
  tabm: ['--tabm', 'a TabM network'],
  blend: ['--blend', 'boosted trees and TabM, averaged'],
} satisfies Record<LearningSettings['learner'], [flag: string, help: string]>;

const learnerOptions = () =>
  Object.entries(LEARNER_FLAGS).map(([learner, [flag, help]]) => ({ learner, option: new Option(flag, help) }));

interface TrainOptions extends Partial<Pick<LearningSettings, 'seed' | 'folds' | 'foldsBy' | 'pseudoWeight'>> {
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
}

const DEFAULT_TUNING_SECONDS = 60;

const between = (least: number, most: number, parse: (text: string) => number) => (text: string) => {
  const value = parse(text);
  if (!(value >= least && value <= most)) throw new InvalidArgumentError(`Expected a number from ${least} to ${most}.`);
  return value;
};

function foldUnit(text: string): LearningSettings['foldsBy'] {
  if (text === 'recording' || text === 'animal') return text;
  if (/^tag:./.test(text)) return { tag: text.slice('tag:'.length) };
  throw new InvalidArgumentError('Expected recording, animal or tag:NAME.');
}

const names = (text: string) => text.split(',').flatMap((name) => name.trim() || []);

/** "a=b,c=d", added to those of an earlier use of the flag. */
export function namePairs(text: string, earlier: [string, string][] = []): [string, string][] {
  const pairs = names(text).map((pair): [string, string] => {
    const [first, second, ...more] = pair.split('=').map((name) => name.trim());
    if (!first || !second || more.length > 0)
      throw new InvalidArgumentError('Expected NAME=NAME, separated by commas.');
    return [first, second];
  });
  return [...earlier, ...pairs];
}

function addOptions(command: Command): void {
  command
    .option('--behavior <name>', 'a behavior to train, repeatable (default: all that can be)', repeatable(String))
    .addOption(new Option('--features <set>', 'the feature set').choices(['multiscale']))
    .option('--seed <n>', 'the same seed gives the same model', between(0, 2 ** 31 - 1, wholeNumber))
    .option('--fps <rate>', 'frames per second of recordings whose files state none', positiveNumber);
  const learners = learnerOptions().map(({ option }) => option);
  for (const option of learners)
    command.addOption(option.conflicts(learners.flatMap((other) => (other === option ? [] : other.attributeName()))));
  command
    .option('--folds <n>', 'how many folds to cross-validate on', between(2, 20, wholeNumber))
    .option('--folds-by <unit>', 'what is held out together: recording, animal or tag:NAME', foldUnit)
    .addOption(new Option('--tune <method>', "search for the learner's settings").choices(['grid', 'tpe']))
    .option('--tune-seconds <s>', `the time to search for (default: ${DEFAULT_TUNING_SECONDS})`, positiveNumber)
    .option('--tune-trials <n>', 'the most settings to try per behavior', between(1, 100_000, wholeNumber))
    .option('--pseudo-weight <w>', 'also learn from sure saved predictions, at this weight', between(0, 1, Number))
    .option('--front <keypoint>', 'the keypoint that the animal faces with')
    .option('--back <keypoint>', 'the keypoint at the rear of its body')
    .option('--sides <left=right,...>', 'keypoints that mirror each other', namePairs)
    .option('--fixed <keypoint,...>', 'keypoints that are landmarks, not body parts', names);
}

const given = <T extends object>(values: T) =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Partial<T>;

/** Flags go over the settings that the project has from the app. */
function withFlags(saved: LearningSettings, options: TrainOptions): LearningSettings {
  const { seed, folds, foldsBy, pseudoWeight, front, back, sides, fixed, tuneSeconds, tuneTrials } = options;
  const method = options.tune ?? saved.tuning?.method;
  if (!method && (tuneSeconds ?? tuneTrials)) throw new UsageError('Add --tune grid or --tune tpe.');
  const seconds = tuneSeconds ?? saved.tuning?.seconds ?? DEFAULT_TUNING_SECONDS;
  const chosen = learnerOptions().find(({ option }) => option.attributeName() in options);
  return {
    ...saved,
    ...given({ seed, folds, foldsBy, pseudoWeight, learner: chosen?.learner as LearningSettings['learner'] }),
    tuning: method && { method, seconds, trials: tuneTrials ?? saved.tuning?.trials },
    anatomy: { ...saved.anatomy, ...given({ front, back, sides, fixed }) },
  };
}

function scoreLine({ name, scores }: BehaviorInfo): string {
  if (!scores) return `${name}: trained, with too few labels to be scored`;
  const [f1, precision, recall] = [scores.frame.f1, scores.frame.precision, scores.frame.recall].map((x) =>
    x.toFixed(3),
  );
  return `${name}: F1 ${f1}, precision ${precision}, recall ${recall} (frames, ${scores.folds} folds by ${scores.foldsBy})`;
}

export function addTrain(program: Command): void {
  addCommand<TrainOptions>(program, {
    usage: 'train <folder> <model.onnx>',
    summary: "train a classifier on a project's labels, and score it on labels held out",
    example: 'train my-project grooming.onnx --behavior Grooming',
    options: addOptions,
    async run([folder, out], options, job) {
      if (/\.(h5|hdf5|slp|nwb|csv|json|mp4|avi)$/i.test(out))
        throw new UsageError(
          `"${out}" is named like a data file, which the model would replace. End its name in .onnx.`,
        );
      const { openFolder } = await import('../open-folder.ts');
      const { learningSettings } = await import('../../formats/boutline/models-settings.ts');
      const { encodeModel } = await import('../../formats/onnx/model-file.ts');
      const { threadPool } = await import('../../project/learning/threads.node.ts');
      const { trainProject } = await import('../../project/learning/train.ts');
      const { Workshop } = await import('../../project/learning/workshop.ts');
      const { writeFileAtomic } = await import('../../storage/atomic-write.node.ts');

      const project = await openFolder(folder);
      const settings = withFlags(learningSettings(project.settings), options);
      const request = { behaviors: options.behavior, features: options.features, settings };
      const pool = threadPool(folder);
      const trained = await trainProject(project, request, new Workshop(pool, options.fps), job).finally(() =>
        pool.close(),
      );
      await writeFileAtomic(out, encodeModel(trained.model));

      const { model, lacks, tuningLog } = trained;
      const warnings = [
        ...project.problems,
        ...trained.warnings,
        ...trained.notes,
        ...lacks.map(({ message }) => message),
      ];
      for (const warning of warnings) warn(`warning: ${warning}`);
      const behaviors = model.behaviors.map(({ name, scores, decoding, labeledFrames }) => ({
        name,
        ...(scores?.frame ?? { precision: null, recall: null, f1: null }),
        bout: scores?.bout,
        folds: scores?.folds,
        foldsBy: scores?.foldsBy,
        threshold: decoding.threshold,
        labeledFrames,
      }));
      const skipped = lacks.flatMap(({ behavior, blocking, message }) =>
        blocking ? { name: behavior, reason: message } : [],
      );
      const trials = tuningLog.map(
        ({ behavior, trial, averagePrecision, settings }) =>
          `${behavior}, trial ${trial}: average precision ${averagePrecision.toFixed(3)} with ${JSON.stringify(settings)}`,
      );
      return {
        json: { files: [out], behaviors, skipped, tuningLog, warnings },
        text: [...trials, ...model.behaviors.map(scoreLine), `Wrote ${out}`].join('\n'),
      };
    },
  });
}
