import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { withFile } from '../../storage/file-source.node.ts';
import type { Job } from '../../core/job.ts';
import type { BehaviorInfo } from '../../core/learn/model.ts';
import { addCommand, UsageError, warn } from '../command.ts';
import { chosenLearner } from '../learner-flags.ts';
import { withMethodFlags } from '../method-flags.ts';
import { addTrainFlags, refusePoseFlags, type TrainOptions, tuningOf, withFlags } from '../train-flags.ts';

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

async function fromExport(path: string, options: TrainOptions, job: Job): ReturnType<typeof fromProject> {
  refusePoseFlags(options);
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
    options: addTrainFlags,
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
