import { quantile } from '../stats/quantile.ts';
import { InputError } from '../errors.ts';
import type { Job } from '../job.ts';
import { pacer } from '../learn/learner.ts';
import type { AnimalPose, PoseShape } from '../pose/pose.ts';
import { runsOf } from '../tracks/interval.ts';
import {
  absoluteGradient,
  fillGaps,
  fittedSlope,
  meanAndDeviation,
  medianFilter,
  moving,
  sortedSample,
  withoutOutliers,
} from './filters.ts';
import { kalmanSmooth } from './kalman.ts';
import { indexOfPart, meanOf, partReader, trackedParts } from './parts.ts';
import type { CleaningSettings, LengthUnit } from './settings.ts';

/** One animal without gaps, except that a part that was never seen is NaN throughout. */
export interface CleanPose {
  frames: number;
  dimensions: 2 | 3;
  parts: string[];
  /** At `part * dimensions + axis`. */
  columns: Float32Array[];
  /** 0 where the animal is long absent. The columns there are made up, and must not be mapped. */
  known: Uint8Array;
  /** The median length of the centerline; NaN without one. */
  bodyLength: number;
}

type Axes = Float32Array[];

export function distanceBetween(from: Axes, to: Axes): Float32Array {
  const distance = new Float32Array(from[0].length);
  for (let i = 0; i < distance.length; i++) {
    let squares = 0;
    for (let axis = 0; axis < from.length; axis++) squares += (to[axis][i] - from[axis][i]) ** 2;
    distance[i] = Math.sqrt(squares);
  }
  return distance;
}

/** One `unit` in the pose's own units. */
export function sizeOfUnit(unit: LengthUnit, bodyLength: number): number {
  if (unit === 'pose') return 1;
  if (bodyLength > 0) return bodyLength / 100;
  throw new InputError(
    'Lengths are set to be relative to the body, but its centerline was never seen. ' +
      'Choose two well tracked parts as the centerline.',
  );
}

/** Turns about the vertical only, and leaves heights alone. */
function makeEgocentric(parts: Axes[], [originX, originY]: Axes, [aheadX, aheadY]: Axes): void {
  for (let i = 0; i < originX.length; i++) {
    const [x0, y0] = [originX[i], originY[i]];
    const heading = Math.atan2(aheadY[i] - y0, aheadX[i] - x0);
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    for (const [xs, ys] of parts) {
      const [x, y] = [xs[i] - x0, ys[i] - y0];
      xs[i] = x * cos + y * sin;
      ys[i] = y * cos - x * sin;
    }
  }
}

/** 1 where a point's likelihood is low or falling fast. */
function doubtful(
  likelihood: Float32Array,
  { fallWindow, fallThreshold, minLikelihood }: CleaningSettings,
): Uint8Array {
  const doubts = new Uint8Array(likelihood.length);
  for (let i = 0; i < doubts.length; i++) if (minLikelihood > 0 && likelihood[i] < minLikelihood) doubts[i] = 1;
  if (fallWindow > 0 && fallThreshold > 0) {
    const slope = fittedSlope(likelihood, fallWindow >> 1);
    const { mean, deviation } = meanAndDeviation(slope);
    for (let i = 0; i < doubts.length; i++) if (slope[i] - mean < -fallThreshold * deviation) doubts[i] = 1;
  }
  return doubts;
}

function knownFrames(parts: Axes[], frames: number, longestAbsence: number): Uint8Array {
  const known = new Uint8Array(frames);
  for (const [xs] of parts) for (let i = 0; i < frames; i++) if (!Number.isNaN(xs[i])) known[i] = 1;
  for (const { start, end } of runsOf(known, 0)) {
    if (end - start <= longestAbsence && end - start < frames) known.fill(1, start, end);
  }
  return known;
}

/** Fills gaps in one axis of every part, relative to the path that the parts in view take together. */
function fillWithBody(columns: Float32Array[]): void {
  const path = new Float64Array(columns[0].length);
  for (let i = 1; i < path.length; i++) {
    let [sum, count] = [0, 0];
    for (const values of columns) {
      const step = values[i] - values[i - 1];
      if (Number.isNaN(step)) continue;
      sum += step;
      count++;
    }
    path[i] = path[i - 1] + sum / (count || 1);
  }
  const offsets = new Float64Array(path.length);
  for (const values of columns) {
    for (let i = 0; i < path.length; i++) offsets[i] = values[i] - path[i];
    fillGaps(offsets);
    for (let i = 0; i < path.length; i++) if (Number.isNaN(values[i])) values[i] = path[i] + offsets[i];
  }
}

function smoothed(raw: Float32Array, settings: CleaningSettings): Float32Array {
  let values = medianFilter(fillGaps(raw), settings.medianWindow);
  if (settings.jumpQuantile > 0) {
    const gradient = absoluteGradient(values);
    const limit = quantile(sortedSample(gradient, undefined, Infinity), settings.jumpQuantile);
    values = fillGaps(values.map((value, i) => (gradient[i] > limit ? NaN : value)));
  }
  if (settings.meanWindow > 1) values = moving('mean', values, settings.meanWindow);
  return settings.kalman ? kalmanSmooth(values, settings.processNoise, settings.measurementNoise) : values;
}

export async function cleanPose(
  pose: PoseShape,
  animal: AnimalPose,
  fps: number,
  settings: CleaningSettings,
  job: Job = {},
): Promise<CleanPose> {
  const { frames, dimensions } = pose;
  const pace = pacer(job, 'Cleaning the pose');
  const names = trackedParts(pose.keypoints, settings);
  const defined = new Map(Object.entries(settings.definedPoints));
  const read = partReader(pose, animal, settings);
  const parts: Axes[] = [];
  const doubts: Uint8Array[] = [];
  for (const name of names) {
    const { axes, likelihood } = read(name);
    parts.push(axes);
    doubts.push(animal.confidence ? doubtful(likelihood, settings) : new Uint8Array(frames));
    await pace((0.3 * parts.length) / names.length);
  }
  const tracked = (name: string) => parts[indexOfPart(names, name)];
  const axesOf = (name: string): Axes => {
    const members = defined.get(name)?.map(tracked);
    if (members?.length === 0) throw new InputError(`The defined point “${name}” names no parts.`);
    return members ? members[0].map((_, axis) => meanOf(members.map((axes) => axes[axis]))) : tracked(name);
  };

  const ends = settings.centerline.map(axesOf);
  if (ends.length !== 2 && (ends.length > 0 || settings.egocentric)) {
    throw new InputError('The centerline must name two parts.');
  }
  const lengths = ends.length > 0 ? sortedSample(distanceBetween(ends[0], ends[1])) : [];
  if (settings.egocentric) makeEgocentric(parts, ends[0], ends[1]);

  const removesOutliers = settings.outlierWindow > 1 && settings.outlierThreshold > 0 && animal.present.includes(1);
  const limit = removesOutliers
    ? settings.outlierThreshold * sizeOfUnit(settings.outlierUnit, quantile(lengths, 0.5))
    : 0;
  for (const [part, axes] of parts.entries()) {
    for (const values of axes) {
      if (removesOutliers) values.set(withoutOutliers(values, settings.outlierWindow, limit));
      for (let i = 0; i < frames; i++) if (doubts[part][i]) values[i] = NaN;
    }
    await pace(0.3 + (0.4 * (part + 1)) / names.length);
  }

  const known = knownFrames(parts, frames, settings.maxAbsentSeconds * fps || Infinity);
  for (let axis = 0; settings.fillWithBody && axis < dimensions; axis++) fillWithBody(parts.map((axes) => axes[axis]));
  for (const [part, axes] of parts.entries()) {
    for (const values of axes) values.set(smoothed(values, settings));
    await pace(0.7 + (0.3 * (part + 1)) / names.length);
  }
  const all = [...new Set([...names, ...defined.keys()])];
  const [from, to] = settings.centerline.map(axesOf);
  // Measured again, since a tracker also places parts in the frames where it sees no animal.
  const bodyLength = ends.length > 0 ? quantile(sortedSample(distanceBetween(from, to), known), 0.5) : NaN;
  return { frames, dimensions, parts: all, columns: all.flatMap(axesOf), known, bodyLength };
}
