import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { type Job, partOf } from '../../core/job.ts';
import type { Classifier } from '../../project/learning/classify.ts';
import type { Pool } from '../../project/learning/pool.ts';
import { addCommand, positiveNumber, UsageError, warn } from '../command.ts';
import { addLearnerFlags, chosenLearner } from '../learner-flags.ts';
import { namePairs } from '../method-flags.ts';
import { addSmoothingFlags, type SmoothingFlags } from '../smoothing-flags.ts';

interface ClassifyOptions extends SmoothingFlags {
  classifier?: string;
  training?: string;
  inputPose: string;
  outDir: string;
  fps?: number;
  lab?: string;
  keypointMap?: [string, string][];
  featureDir?: string;
  skipWindowCache?: boolean;
  usePoseHash?: boolean;
  oldLayout?: boolean;
}

function addOptions(command: Command): void {
  command
    .option('--classifier <model.onnx>', 'a model that Boutline trained')
    .addOption(
      new Option('--training <export.h5>', 'a JABS training export, to train on first').conflicts('classifier'),
    )
    .requiredOption('--input-pose <file>', 'the pose file')
    .requiredOption('--out-dir <dir>', 'where <stem>_behavior.h5 goes')
    .option('--old-layout', 'write <behavior>/<stem>.h5 there instead, as JABS did before 0.18')
    .option('--fps <rate>', 'frames per second, for a pose file that states none', positiveNumber)
    .option('--keypoint-map <model=pose,...>', "which keypoint of the poses stands for each of the model's", namePairs)
    .option('--lab <name>', 'which model to run, of a file that holds one for each lab')
    .option('--feature-dir <dir>', "also bring JABS's feature cache there up to date, if the model uses its features")
    .option('--skip-window-cache', 'leave window features out of that cache')
    .option('--use-pose-hash', "keep that cache in a folder named for the pose file's hash");
  addSmoothingFlags(command, "decode exclusive groups this way (default: the model's own)");
  command.optionsGroup('With --training, in place of the classifier that the export names:');
  addLearnerFlags(command);
  command.optionsGroup('Options:');
}

async function classifierOf(options: ClassifyOptions, pool: Pool, job: Job) {
  const { openClassifier, trainClassifier } = await import('../../project/learning/classify-file.node.ts');
  const [mapping, learner] = [new Map(options.keypointMap), chosenLearner(options)];
  if (options.training !== undefined) return trainClassifier(options.training, { learner, mapping }, pool, job);
  if (learner) warn('note: The model is trained already, so the choice of classifier is ignored.');
  return openClassifier(options.classifier!, mapping);
}

async function withFlags(classifier: Classifier, { smoothing: method, stay }: SmoothingFlags): Promise<Classifier> {
  if (!method && !stay) return classifier;
  const { infoOf } = await import('../../core/learn/model.ts');
  const { encodeModel, parseModel } = await import('../../formats/onnx/model-file.ts');
  const { resmoothed } = await import('../../project/learning/smoothing.ts');
  const { file } = classifier;
  const model = resmoothed(parseModel(file.bytes, file.name), { method, stay });
  return { ...classifier, info: infoOf(model), file: { ...file, bytes: encodeModel(model) } };
}

export function addClassify(program: Command): void {
  addCommand<ClassifyOptions>(program, {
    usage: 'classify',
    summary: "run a model on a pose file, and write its predictions in JABS's layout",
    example: 'classify --classifier grooming.onnx --input-pose cage_pose_est_v6.h5 --out-dir results',
    options: addOptions,
    async run(_, options, job) {
      const { training, inputPose, outDir, fps, oldLayout, featureDir } = options;
      if ((options.classifier ?? training) === undefined)
        throw new UsageError('Give a model with --classifier, or a JABS training export with --training.');
      const { cacheForModel } = await import('../../project/jabs-features/pose-features.node.ts');
      const { classifyPoseFile } = await import('../../project/learning/classify-file.ts');
      const { outputFolder } = await import('../../project/learning/classify-file.node.ts');
      const { threadPool } = await import('../../project/learning/threads.node.ts');
      const { setupAround } = await import('../../project/setup/setup-around.node.ts');
      const { openFileSource } = await import('../../storage/file-source.node.ts');

      const source = await openFileSource(inputPose);
      const pool = threadPool(outDir);
      try {
        const [trained, classified] = [training === undefined ? 0 : 0.3, featureDir === undefined ? 1 : 0.5];
        const classifier = await withFlags(await classifierOf(options, pool, partOf(job, 0, trained)), options);
        const where = {
          out: outputFolder(outDir),
          pool,
          fps,
          lab: options.lab,
          oldLayout,
          setup: await setupAround(inputPose),
        };
        const result = await classifyPoseFile(source, classifier, where, partOf(job, trained, classified));
        const cache =
          featureDir === undefined
            ? undefined
            : await cacheForModel(
                classifier.info,
                { ...options, featureDir, poseFile: inputPose },
                partOf(job, classified, 1),
              );
        const notices = [...result.notices, ...(cache?.notices ?? [])];
        for (const notice of notices) warn(`note: ${notice}`);
        const files = result.files.map((file) => join(outDir, file));
        const lines = [
          ...result.behaviors.map(({ name, frames }) => `${name}: ${frames} frames`),
          ...files.map((file) => `Wrote ${file}`),
        ];
        if (cache?.files.length)
          lines.push(
            `Features in ${featureDir}: ${cache.written} written, ${cache.files.length - cache.written} current.`,
          );
        return { json: { ...result, notices, files, featureFiles: cache?.files }, text: lines.join('\n') };
      } finally {
        pool.close();
        source.close();
      }
    },
  });
}
