import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { withFile } from '../../storage/file-source.node.ts';
import type { FeatureSetName } from '../../core/features/registry.ts';
import type { Job } from '../../core/job.ts';
import type { BehaviorInfo } from '../../core/learn/model.ts';
import type { LearningSettings } from '../../formats/boutline/models-settings.ts';
import { addCommand, positiveNumber, repeatable, UsageError, warn, wholeNumber } from '../command.ts';
import { addLearnerFlags, chosenLearner } from '../learner-flags.ts';
import { addMethodFlags, between, given, type MethodFlags, names, withMethodFlags } from '../method-flags.ts';
import { addSmoothingFlags, type SmoothingFlags } from '../smoothing-flags.ts';

interface TrainOptions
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

function tuningOf({ tune, tuneSeconds, tuneTrials }: TrainOptions, saved?: LearningSettings['tuning']) {
  const method = tune ?? saved?.method;
  if (!method && (tuneSeconds ?? tuneTrials)) throw new UsageError('Add --tune grid or --tune tpe.');
  const seconds = tuneSeconds ?? saved?.seconds ?? DEFAULT_TUNING_SECONDS;
  return method && { method, seconds, trials: tuneTrials ?? saved?.trials };
}

/** Flags go over the settings that the project has from the app. */
function withFlags(saved: LearningSettings, options: TrainOptions): LearningSettings {
  const { seed, folds, foldsBy, pseudoWeight, front, back, sides, fixed } = options;
  return {
    ...saved,
    ...given({ seed, folds, foldsBy, pseudoWeight, learner: chosenLearner(options) }),
    leaveOneOut: (folds ?? foldsBy) ? 0 : saved.leaveOneOut,
    tuning: tuningOf(options, saved.tuning),
    anatomy: { ...saved.anatomy, ...given({ front, back, sides, fixed }) },
  };
}

async function fromProject(folder: string, options: TrainOptions, job: Job) {
  const { openFolder } = await import('../open-folder.ts');
  const { learningSettings } = await import('../../formats/boutline/models-settings.ts');
  const { threadPool } = await import('../../project/learning/threads.node.ts');
  const { trainProject } = await import('../../project/learning/train.ts');
  const { Workshop } = await import('../../project/learning/workshop.ts');
  const { openFileSource } = await import('../../storage/file-source.node.ts');

  const project = await openFolder(folder);
  const settings = await withMethodFlags(withFlags(learningSettings(project.settings), options), options);
  if (options.pseudoLabels !== undefined && settings.pseudoWeight === 0)
    throw new UsageError('Add --pseudo-weight, above 0, to say how much the pseudo labels count.');
  const { smoothing: method, stay } = options;
  if (method ?? stay) {
    const { withSmoothing } = await import('../../project/learning/smoothing.ts');
    const groups = project.settings.behaviors.flatMap(({ group }) => group ?? []);
    settings.smoothing = withSmoothing(settings.smoothing, groups, { method, stay });
  }
  const pseudoTable = options.pseudoLabels === undefined ? undefined : await openFileSource(options.pseudoLabels);
  const request = { behaviors: options.behavior, features: options.features, settings, pseudoTable };
  const pool = threadPool(folder);
  const trained = await trainProject(project, request, new Workshop(pool, options.fps), job).finally(() => {
    pool.close();
    pseudoTable?.close();
  });
  const { model, lacks, tuningLog, searchLog, warnings, notes, folds } = trained;
  if (options.keep) {
    const { reportsOf } = await import('../../project/learning/reports.ts');
    const { addVersion } = await import('../../project/learning/versions.ts');
    const reports = reportsOf(trained);
    await addVersion(project.folder, { model, reports, folds, origin: 'trained', madeBy: settings.learner });
  }
  const { writeTrainingLogs } = await import('../training-logs.ts');
  const writeLogs = async () =>
    options.logDir === undefined ? [] : writeTrainingLogs(options.logDir, trained, settings);
  return { model, lacks, tuningLog, searchLog, writeLogs, warnings: [...project.problems, ...warnings, ...notes] };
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

async function fromExport(path: string, options: TrainOptions, job: Job): ReturnType<typeof fromProject> {
  const unusable = NEED_POSES.find((name) => name in options)?.replace(/[A-Z]/, (first) => `-${first.toLowerCase()}`);
  const flag = options.features && options.features !== 'jabs' ? `features ${options.features}` : unusable;
  if (flag) throw new UsageError(`--${flag} needs a project. A training export holds jabs features, and no poses.`);
  const { trainFromExport } = await import('../../project/jabs-features/train-export.ts');
  const { threadPool } = await import('../../project/learning/threads.node.ts');

  const { seed, folds, behavior: behaviors } = options;
  const choices = { seed, folds, behaviors, learner: chosenLearner(options), tuning: tuningOf(options) };
  const pool = threadPool(dirname(path));
  const trained = await withFile(path, (source) => trainFromExport(source, choices, pool, job)).finally(() =>
    pool.close(),
  );
  return { ...trained, lacks: [], searchLog: [], writeLogs: async () => [], warnings: [] };
}

const inLab = (lab: string | undefined, name: string) => (lab === undefined ? name : `${lab}, ${name}`);

function scoreLine({ lab, scores, ...own }: BehaviorInfo): string {
  const name = inLab(lab, own.name);
  if (!scores) return `${name}: trained, with too few labels to be scored`;
  const [f1, precision, recall] = [scores.frame.f1, scores.frame.precision, scores.frame.recall].map((x) =>
    x.toFixed(3),
  );
  return `${name}: F1 ${f1}, precision ${precision}, recall ${recall} (frames, ${scores.folds} fold${scores.folds === 1 ? '' : 's'} by ${scores.foldsBy})`;
}

export function addTrain(program: Command): void {
  addCommand<TrainOptions>(program, {
    usage: 'train <folder|training.h5> <model.onnx>',
    summary: "train a classifier on a project's labels or a JABS training export, and score it on labels held out",
    example: 'train my-project grooming.onnx --behavior Grooming',
    options: addOptions,
    async run([input, out], options, job) {
      if (/\.(h5|hdf5|slp|nwb|csv|json|mp4|avi)$/i.test(out))
        throw new UsageError(
          `"${out}" is named like a data file, which the model would replace. End its name in .onnx.`,
        );
      const { encodeModel } = await import('../../formats/onnx/model-file.ts');
      const { writeFileAtomic } = await import('../../storage/atomic-write.node.ts');

      const isExport = (await stat(input).catch(() => null))?.isFile() ?? /\.h5$/i.test(input);
      const { model, lacks, tuningLog, searchLog, ...said } = await (isExport ? fromExport : fromProject)(
        input,
        options,
        job,
      );
      await writeFileAtomic(out, encodeModel(model));
      const files = [out, ...(await said.writeLogs())];

      const warnings = [...said.warnings, ...lacks.map(({ message }) => message)];
      for (const warning of warnings) warn(`warning: ${warning}`);
      const behaviors = model.behaviors.map(({ name, lab, scores, decoding, hmm, labeledFrames }) => ({
        name,
        lab,
        ...(scores?.frame ?? { precision: null, recall: null, f1: null }),
        bout: scores?.bout,
        folds: scores?.folds,
        foldsBy: scores?.foldsBy,
        threshold: decoding.threshold,
        smoothing: hmm && { method: hmm.method, stay: hmm.stay },
        labeledFrames,
      }));
      const skipped = lacks.flatMap(({ behavior, blocking, message }) =>
        blocking ? { name: behavior, reason: message } : [],
      );
      const trials = tuningLog.map(
        ({ lab, behavior, trial, averagePrecision, settings }) =>
          `${inLab(lab, behavior)}, trial ${trial}: average precision ${averagePrecision.toFixed(3)} with ${JSON.stringify(settings)}`,
      );
      const searched = searchLog.map(
        ({ lab, trial, f1, ...recipe }) =>
          `${inLab(lab, `search ${trial}`)}: F1 ${f1.toFixed(3)} with ${JSON.stringify({ ...recipe, seconds: undefined })}`,
      );
      return {
        json: { files, behaviors, skipped, tuningLog, searchLog, warnings },
        text: [...searched, ...trials, ...model.behaviors.map(scoreLine), ...files.map((file) => `Wrote ${file}`)].join(
          '\n',
        ),
      };
    },
  });
}
