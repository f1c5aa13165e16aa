import { type Command, Option } from 'commander';
import { TRAINED_TASKS } from '../../core/posenet/labeled.ts';
import { addCommand, positiveNumber, wholeNumber } from '../command.ts';
import { between } from '../number-flags.ts';
import type { TestFlags } from '../pose-training/test.ts';
import type { TrainFlags } from '../pose-training/train.ts';
import { addGroupingFlags, addNetworkFlags } from '../pose/infer-flags.ts';

const labelFlags = (command: Command) =>
  command
    .addOption(new Option('--task <task>', 'what to find (default: what the labels show)').choices(TRAINED_TASKS))
    .option('--images <folder>', "where the images' paths start (default: near the labels)");

export function addPoseTraining(parent: Command): void {
  addCommand<TrainFlags>(parent, {
    usage: 'train <labels> <model.onnx>',
    summary: "train a network on labeled frames: DeepLabCut's CollectedData, CVAT's XML, HDF5, or a folder of them",
    example: 'pose train labeled-data mouse.onnx',
    options: (command) =>
      labelFlags(command)
        .option('--holdout <share>', 'the share of frames kept for testing (default: 0.1)', between(0, 0.9))
        .option(
          '--steps <n>',
          'how long to train (default: 2000, or 1500 for corners and boli)',
          between(1, 1e7, wholeNumber),
        )
        .option(
          '--minutes <n>',
          'make fewer steps rather than take longer (default: 13; none with --steps)',
          positiveNumber,
        )
        .option('--rotation <degrees>', 'how far frames are turned, either way (default: 180)', between(0, 180))
        .option('--no-flip', 'do not mirror frames')
        .option('--animal-size <px>', "an animal's length (default: across its keypoints)", between(8, 2500))
        .option('--seed <n>', 'the same seed gives the same network (default: 0)', between(0, 2 ** 32 - 1, wholeNumber))
        .option('--threads <n>', 'how many cores to use (default: up to 4)', between(1, 1024, wholeNumber)),
    async run([labels, model], flags, job) {
      const { runPoseTrain } = await import('../pose-training/train.ts');
      return runPoseTrain(labels, model, flags, job);
    },
  });

  addCommand<TestFlags>(parent, {
    usage: 'test <labels>',
    summary: "measure a network's error on labeled frames, and draw the worst of them",
    example: 'pose test other-frames --model mouse.onnx --out-dir test',
    options: (command) => {
      labelFlags(command.requiredOption('--model <file.onnx>', 'the network'))
        .addOption(
          new Option('--frames <which>', 'the frames to test (default: validation where marked, else all)').choices([
            'all',
            'unseen',
            'training',
            'validation',
          ]),
        )
        .option('--out-dir <folder>', "save each frame's error, and a picture of the worst frames")
        .option('--worst <n>', 'how many frames to draw (default: 12)', between(0, 100, wholeNumber))
        .option('--cm-per-pixel <cm>', 'also give the error in centimeters', positiveNumber)
        .addOption(new Option('--by-folder', 'also give the error for each video or folder').conflicts('categories'))
        .option('--categories <table.csv>', 'or for each category, from a table with the columns name and category')
        .option('--min-heatmap-val <value>', 'the lowest peak that counts as a bolus (default: 0.75)', positiveNumber);
      addNetworkFlags(command);
      addGroupingFlags(command);
    },
    async run([labels], flags, job) {
      const { runPoseTest } = await import('../pose-training/test.ts');
      return runPoseTest(labels, flags, job);
    },
  });
}
