import { InputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import type { Example } from '../../core/posenet/augment.ts';
import { fitStage } from '../../core/posenet/fit.ts';
import type { LabeledFrames } from '../../core/posenet/labeled.ts';
import { planFor, type PlanOptions, type Stage } from '../../core/posenet/plan.ts';
import type { Shard } from '../../core/posenet/shard.ts';
import { withTimeLeft } from '../../core/time-left.ts';
import { withCard } from '../../formats/onnx/heatmap-file.ts';
import { writePosenet } from '../../formats/onnx/posenet-graph.ts';
import { trainedOnEntry } from '../../formats/onnx/posenet-trained-on.ts';
import { cardFor } from './card.ts';
import { loadExamples } from './examples.ts';

export interface TrainOptions extends PlanOptions {
  seed: number;
  /** Where the steps would take longer, fewer are made. */
  minutes: number;
}

export interface TrainedNetwork {
  /** The ONNX file. */
  bytes: Uint8Array;
  steps: number;
  plannedSteps: number;
  notes: string[];
}

const READING_SHARE = 0.02;
const FINDER_SHARE = 0.15;
const MOST_KEYPOINTS = 200;

/** Fits a network to all of the frames. */
export async function trainNetwork(
  labels: LabeledFrames,
  options: TrainOptions,
  shards: Shard[],
  job: Job,
): Promise<TrainedNetwork> {
  const { frames, keypoints } = labels;
  if (keypoints.length > MOST_KEYPOINTS) {
    throw new InputError(
      `The labels have ${keypoints.length} keypoints, and a network can learn up to ${MOST_KEYPOINTS}.`,
    );
  }
  if (frames.every(({ instances }) => instances.length === 0)) {
    throw new InputError('The frames that are left for training have no labels. Label more, or add --holdout 0.');
  }
  const deadline = performance.now() + options.minutes * 60_000;
  const { width, height } = await frames[0].picture();
  const planWith = (colors: 1 | 3) => planFor(labels, { colors, side: Math.max(width, height) }, options);
  const examples = await loadExamples(frames, planWith(1), partOf(job, 0, READING_SHARE));
  const plan = planWith(examples.colors);

  function fit(stage: Stage, from: Example[], share: number, part: Job, words: string) {
    const seconds = Math.max(1, (share * (deadline - performance.now())) / 1000);
    const onStep = (done: number) => part.progress?.(done, words);
    return fitStage(stage, from, { seed: options.seed, shards, seconds, signal: job.signal, onStep });
  }
  const start = READING_SHARE + (plan.finder ? FINDER_SHARE : 0);
  const finder =
    plan.finder &&
    (await fit(
      plan.finder,
      examples.finder,
      FINDER_SHARE,
      partOf(job, READING_SHARE, start),
      'Learning to find the animal',
    ));
  const { network, steps } = await fit(plan.main, examples.main, 1, withTimeLeft(partOf(job, start, 1)), 'Training');

  const notes: string[] = [];
  if (options.flip && !plan.main.mirror) {
    notes.push(
      'Frames were not mirrored: some keypoints keep to one side, but their names do not say “left” and “right”.',
    );
  }
  if (steps < plan.main.steps) {
    notes.push(`The time allowed ${steps} of ${plan.main.steps} steps. Raise --minutes for a better network.`);
  }
  const onnx = writePosenet(network, plan.main.ramp, [trainedOnEntry(frames)]);
  const bytes = withCard(onnx, cardFor(labels, plan), finder && writePosenet(finder.network));
  return { bytes, steps, plannedSteps: plan.main.steps, notes };
}
