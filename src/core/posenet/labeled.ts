import type { NetworkTask, Picture } from '../heatmaps/network.ts';

export const TRAINED_TASKS = ['single', 'multi', 'corners', 'boli'] as const satisfies NetworkTask[];

export type TrainedTask = (typeof TRAINED_TASKS)[number];

/** x and y of each keypoint in turn, in pixels of the frame. NaN where it was not placed. */
export type Points = Float32Array;

export interface LabeledFrame {
  name: string;
  /** The video or folder that the frame is from. */
  group: string;
  /** Where the labels themselves set frames aside. */
  part?: 'training' | 'validation';
  /** A corner or a bolus is an instance with one keypoint. */
  instances: Points[];
  picture: () => Promise<Picture>;
}

export interface LabeledFrames {
  task: TrainedTask;
  keypoints: string[];
  frames: LabeledFrame[];
  /** What was left out, and why. */
  notes: string[];
}

/** The keypoints that were placed. */
export function placed(points: Points): number[] {
  return Array.from({ length: points.length / 2 }, (_, k) => k).filter((k) => !Number.isNaN(points[2 * k]));
}

export function distanceBetween(points: Points, a: number, b: number): number {
  return Math.hypot(points[2 * a] - points[2 * b], points[2 * a + 1] - points[2 * b + 1]);
}

/** A circle around the points, centered between the two that are farthest apart, so that it turns with the animal. */
export function circleAround(points: Points): { x: number; y: number; diameter: number } {
  const keypoints = placed(points);
  let [a, b] = [keypoints[0], keypoints[0]];
  for (const i of keypoints) {
    for (const j of keypoints) if (distanceBetween(points, i, j) > distanceBetween(points, a, b)) [a, b] = [i, j];
  }
  const [x, y] = [(points[2 * a] + points[2 * b]) / 2, (points[2 * a + 1] + points[2 * b + 1]) / 2];
  const radius = Math.max(...keypoints.map((k) => Math.hypot(points[2 * k] - x, points[2 * k + 1] - y)));
  return { x, y, diameter: 2 * radius };
}

/**
 * Sets frames aside for testing: those that the labels mark, or else a share of them. Frames that follow each other
 * look alike, so the share is taken as two unbroken runs.
 */
export function holdOut(frames: LabeledFrame[], share: number): { training: LabeledFrame[]; heldOut: LabeledFrame[] } {
  const marked = (part: LabeledFrame['part']) => frames.some((frame) => frame.part === part);
  const count = Math.floor(frames.length * share);
  const first = Math.ceil(count / 2);
  const gap = Math.floor((frames.length - count) / 3);
  const inRun = (i: number) => (i >= gap && i < gap + first) || (i >= 2 * gap + first && i < 2 * gap + count);
  const byMark = share > 0 && marked('validation') && marked('training');
  const isHeld = (frame: LabeledFrame, i: number) => (byMark ? frame.part === 'validation' : inRun(i));
  return { training: frames.filter((frame, i) => !isHeld(frame, i)), heldOut: frames.filter(isHeld) };
}
