import { fileError } from '../../core/errors.ts';
import { decodeBoli, decodeCorners } from '../../core/heatmaps/arena.ts';
import { pointsOf } from '../../core/heatmaps/found-pose.ts';
import {
  boliMetrics,
  cornerMetrics,
  type Keypoints,
  multiMetrics,
  singleMetrics,
} from '../../core/heatmaps/metrics.ts';
import type { MultiOptions } from '../../core/heatmaps/multi-options.ts';
import type { NetworkCard } from '../../core/heatmaps/network.ts';
import type { Job } from '../../core/job.ts';
import { canonicalName } from '../../core/pose/anatomy-names.ts';
import type { LabeledFrame, LabeledFrames, Points } from '../../core/posenet/labeled.ts';
import type { Network, Sight } from '../../formats/onnx/heatmap-network.ts';
import { posesIn } from '../pose-inference/frame-poses.ts';
import { pictureFor } from './examples.ts';

export interface TestOptions {
  grouping?: Partial<MultiOptions>;
  minHeatmapVal?: number;
  cmPerPixel?: number;
  categoryOf?: (frame: LabeledFrame) => string | undefined;
}

/** A frame's instances, each with the network's keypoints in the network's order. */
export interface TestedFrame {
  frame: LabeledFrame;
  predicted: Keypoints[];
  labeled: Keypoints[];
}

/** For each of the network's keypoints, its index in the labels, or -1. */
function matchKeypoints(card: NetworkCard, labels: LabeledFrames, file: string): number[] {
  if (card.task === 'corners' || card.task === 'boli') return [0];
  const spelled = labels.keypoints.map(canonicalName);
  const matches = card.keypoints.map((name) =>
    labels.keypoints.includes(name) ? labels.keypoints.indexOf(name) : spelled.indexOf(canonicalName(name)),
  );
  if (matches.some((match) => match >= 0)) return matches;
  throw fileError(file, `it finds ${card.keypoints.join(', ')}, but the labels have ${labels.keypoints.join(', ')}.`);
}

function predictionsIn(sight: Sight, card: NetworkCard, options: TestOptions): Keypoints[] {
  if (card.task === 'single' || card.task === 'multi') return posesIn(sight, card, options.grouping).map(pointsOf);
  const geometry = { scale: sight.scale, ...sight.window };
  const threshold = options.minHeatmapVal ?? card.options?.minHeatmapVal;
  const marks =
    card.task === 'boli' ? decodeBoli(sight.maps, geometry, threshold) : decodeCorners(sight.maps, geometry).corners;
  return marks.map((mark) => [mark]);
}

/** Runs the network on each frame, just as on a video's. `file` is the network's name. */
export async function predictFrames(
  network: Network,
  file: string,
  labels: LabeledFrames,
  options: TestOptions,
  job: Job,
) {
  const matches = matchKeypoints(network.card, labels, file);
  const inOrder = (points: Points): Keypoints =>
    matches.map((k) => (k < 0 || Number.isNaN(points[2 * k]) ? null : [points[2 * k], points[2 * k + 1]]));
  const tested: TestedFrame[] = [];
  for (const frame of labels.frames) {
    job.signal?.throwIfAborted();
    job.progress?.(tested.length / labels.frames.length, 'Testing');
    const predicted = predictionsIn(await network.look(await pictureFor(frame)), network.card, options);
    tested.push({ frame, predicted, labeled: frame.instances.map(inOrder) });
  }
  return tested;
}

function metricsOf({ task, keypoints }: NetworkCard, tested: TestedFrame[], { categoryOf }: TestOptions) {
  const marks = (instances: Keypoints[]) => instances.flat().filter((place) => place !== null);
  const asMarks = () =>
    tested.map(({ predicted, labeled }) => ({ predicted: marks(predicted), labeled: marks(labeled) }));
  if (task === 'corners') return { task, ...cornerMetrics(asMarks()) };
  if (task === 'boli') return { task, ...boliMetrics(asMarks()) };
  if (task === 'multi') return { task, ...multiMetrics(tested) };
  const images = tested.map(({ frame, predicted, labeled }) => ({
    predicted: predicted[0],
    labeled: labeled[0],
    category: categoryOf?.(frame),
  }));
  return { task: 'single' as const, ...singleMetrics(images, keypoints) };
}

/** The task's metrics, and apart from them a number for each frame that is higher where the network did worse. */
export function scoreFrames(card: NetworkCard, tested: TestedFrame[], options: TestOptions) {
  const { imageErrors, ...metrics } = metricsOf(card, tested, options);
  const { cmPerPixel } = options;
  const inCm = cmPerPixel && {
    meanErrorCm: metrics.meanErrorPx * cmPerPixel,
    semCm: 'semPx' in metrics ? metrics.semPx * cmPerPixel : undefined,
  };
  return { scores: { ...metrics, ...inCm, frames: tested.length }, frameErrors: imageErrors };
}

export type Scores = ReturnType<typeof scoreFrames>['scores'];
