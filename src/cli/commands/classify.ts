import { join } from 'node:path';
import type { Command } from 'commander';
import { addCommand, positiveNumber, warn } from '../command.ts';
import { namePairs } from './train.ts';

interface ClassifyOptions {
  classifier: string;
  inputPose: string;
  outDir: string;
  fps?: number;
  keypointMap?: [string, string][];
}

export function addClassify(program: Command): void {
  addCommand<ClassifyOptions>(program, {
    usage: 'classify',
    summary: "run a model on a pose file, and write its predictions in JABS's layout",
    example: 'classify --classifier grooming.onnx --input-pose cage_pose_est_v6.h5 --out-dir results',
    options: (command) =>
      command
        .requiredOption('--classifier <model.onnx>', 'a model that Boutline trained')
        .requiredOption('--input-pose <file>', 'the pose file')
        .requiredOption('--out-dir <dir>', 'where <stem>_behavior.h5 goes')
        .option('--fps <rate>', 'frames per second, for a pose file that states none', positiveNumber)
        .option(
          '--keypoint-map <model=pose,...>',
          "which keypoint of the poses stands for each of the model's",
          namePairs,
        ),
    async run(_, { classifier: modelPath, inputPose, outDir, fps, keypointMap }, job) {
      const { classifyPoseFile } = await import('../../project/learning/classify-file.ts');
      const { openClassifier, outputFolder } = await import('../../project/learning/classify-file.node.ts');
      const { threadPool } = await import('../../project/learning/threads.node.ts');
      const { openFileSource } = await import('../../storage/file-source.node.ts');

      const classifier = await openClassifier(modelPath, new Map(keypointMap));
      const source = await openFileSource(inputPose);
      const pool = threadPool(outDir);
      try {
        const result = await classifyPoseFile(source, classifier, { out: outputFolder(outDir), pool, fps }, job);
        for (const notice of result.notices) warn(`note: ${notice}`);
        const files = result.files.map((file) => join(outDir, file));
        const found = result.behaviors.map(({ name, frames }) => `${name}: ${frames} frames`);
        return { json: { ...result, files }, text: [...found, ...files.map((file) => `Wrote ${file}`)].join('\n') };
      } finally {
        pool.close();
        source.close();
      }
    },
  });
}
