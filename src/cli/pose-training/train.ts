import { access, constants, mkdir, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { fileError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import { holdOut, type TrainedTask } from '../../core/posenet/labeled.ts';
import { plural } from '../../core/words.ts';
import { withNetwork } from '../../formats/onnx/heatmap-network.ts';
import { pictureFor } from '../../project/pose-training/examples.ts';
import { readLabeledFrames } from '../../project/pose-training/labels.node.ts';
import { withShards } from '../../project/pose-training/shards.node.ts';
import { predictFrames, scoreFrames } from '../../project/pose-training/test.ts';
import { trainNetwork } from '../../project/pose-training/train.ts';
import { explainSystemError } from '../../storage/system-errors.node.ts';
import { type Outcome, UsageError, warn } from '../command.ts';
import { writeOutputs } from '../output.ts';
import { describeScores, TASK_WORDS } from './describe.ts';

export interface TrainFlags {
  task?: TrainedTask;
  images?: string;
  holdout?: number;
  steps?: number;
  minutes?: number;
  rotation?: number;
  flip?: boolean;
  animalSize?: number;
  seed?: number;
  threads?: number;
}

const DEFAULT_MINUTES = 13;

/** Finds out now, rather than after the training, that the file cannot be written. */
async function checkOutput(path: string): Promise<void> {
  if (!/\.onnx$/i.test(path)) throw new UsageError(`The network's name must end in .onnx, and ${path} does not.`);
  if ((await stat(path).catch(() => null))?.isDirectory())
    throw fileError(path, 'this is a folder. Name a file instead.');
  try {
    await mkdir(dirname(path), { recursive: true });
    await access(dirname(path), constants.W_OK);
  } catch (error) {
    throw explainSystemError(path, error);
  }
}

export async function runPoseTrain(labelsPath: string, file: string, flags: TrainFlags, job: Job): Promise<Outcome> {
  const started = performance.now();
  const { holdout = 0.1, rotation = 180, flip = true, seed = 0, steps, animalSize } = flags;
  const minutes = flags.minutes ?? (steps === undefined ? DEFAULT_MINUTES : Infinity);
  const labels = await readLabeledFrames(labelsPath, flags);
  await checkOutput(file);
  labels.notes.forEach((note) => warn(`note: ${note}`));
  const { task, keypoints } = labels;
  const { training, heldOut } = holdOut(labels.frames, holdout);
  // A bad image among these would otherwise be found only after the training.
  for (const frame of heldOut) {
    job.signal?.throwIfAborted();
    await pictureFor(frame);
  }

  const options = { steps, minutes, rotation, flip, seed, animalSize };
  const { bytes, notes, ...made } = await withShards(flags.threads, (shards) =>
    trainNetwork({ ...labels, frames: training }, options, shards, partOf(job, 0, 0.99)),
  );
  notes.forEach((note) => warn(`note: ${note}`));
  const scores = await withNetwork({ file, bytes }, { tasks: [task], threads: 1 }, async (network) => {
    const tested = await predictFrames(network, file, { ...labels, frames: heldOut }, {}, partOf(job, 0.99, 1));
    return tested.length > 0 ? scoreFrames(network.card, tested, {}).scores : null;
  });
  const files = await writeOutputs([{ path: file, bytes }]);

  const seconds = (performance.now() - started) / 1000;
  const lines = [
    `Trained a network for ${TASK_WORDS[task]} on ${plural(training.length, 'frame')}, in ${(seconds / 60).toFixed(1)} minutes.`,
    ...(scores ? describeScores(scores, 'held-out frame') : ['No frames were held out, so its error is unknown.']),
    '',
    `Wrote ${file}`,
  ];
  const json = { task, keypoints, frames: training.length, ...made, seconds, heldOut: scores, files };
  return { json: { ...json, notes: [...labels.notes, ...notes] }, text: lines.join('\n') };
}
