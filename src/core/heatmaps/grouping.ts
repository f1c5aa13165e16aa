import { InputError } from '../errors.ts';
import type { Geometry, Spot } from './channel.ts';
import { CONFIDENCE, EMBEDDING, emptyPose, type FoundPose, POINT_SIZE, pointCount } from './found-pose.ts';
import { greedyMatches } from './greedy.ts';
import type { MultiOptions } from './multi-options.ts';
import type { HeatMaps } from './network.ts';
import { findPeaks } from './peaks.ts';

const PEAK_RADIUS = 3;

/** Grouping takes time by the square of the peaks, and so many are noise. */
const MOST_PEAKS = 2000;

export interface Joint extends Spot {
  embedding: number;
}

/** Strongest first, without those that repeat a stronger one. */
function distinct(joints: Joint[], options: MultiOptions): Joint[] {
  const sorted = joints.toSorted((a, b) => b.value - a.value);
  const repeats = (a: Joint, b: Joint) =>
    Math.abs(a.embedding - b.embedding) < options.minEmbedSepBetweenInstances &&
    Math.hypot(a.x - b.x, a.y - b.y) <= options.maxInstDistPx;
  return sorted.filter((joint, rank) => !sorted.some((other, above) => above < rank && repeats(joint, other)));
}

/** The mean difference in embedding from the pose's points, in which near points count most. */
function joiningCost(pose: FoundPose, joint: Joint, options: MultiOptions): number {
  let [sum, weight, nearest] = [0, 0, Infinity];
  for (let at = 0; at < pose.length && nearest > 0; at += POINT_SIZE) {
    if (Number.isNaN(pose[at])) continue;
    const distance = Math.hypot(pose[at] - joint.x, pose[at + 1] - joint.y);
    const difference = Math.abs(pose[at + EMBEDDING] - joint.embedding);
    sum = distance === 0 ? difference : sum + difference / distance;
    weight = distance === 0 ? 1 : weight + 1 / distance;
    nearest = Math.min(nearest, distance);
  }
  const cost = sum / weight;
  return cost < options.maxEmbedSepWithinInstances && nearest <= options.maxInstDistPx ? cost : Infinity;
}

function meanConfidence(pose: FoundPose): number {
  let sum = 0;
  for (let at = CONFIDENCE; at < pose.length; at += POINT_SIZE) sum += pose[at];
  return sum / pointCount(pose);
}

/** Joins the peaks of each keypoint into animals. */
export function groupJoints(jointsOfKeypoints: Joint[][], options: MultiOptions): FoundPose[] {
  const poses: FoundPose[] = [];
  jointsOfKeypoints.forEach((found, keypoint) => {
    const joints = distinct(found, options);
    const matches = greedyMatches(poses.length, joints.length, (pose, joint) =>
      joiningCost(poses[pose], joints[joint], options),
    );
    const owners = new Map(matches.map(({ row, column }) => [column, poses[row]]));
    joints.forEach(({ x, y, value, embedding }, index) => {
      const pose = owners.get(index) ?? emptyPose(jointsOfKeypoints.length);
      pose.set([x, y, value, embedding], keypoint * POINT_SIZE);
      if (!owners.has(index)) poses.push(pose);
    });
  });
  const whole = poses.filter((pose) => pointCount(pose) >= options.minJointCount);
  const { maxInstanceCount = Infinity } = options;
  if (whole.length <= maxInstanceCount) return whole;
  return whole.sort((a, b) => meanConfidence(b) - meanConfidence(a)).slice(0, maxInstanceCount);
}

/** The animals in one frame, from heat maps that are followed by as many embedding maps. */
export function decodeMulti(
  maps: HeatMaps,
  geometry: Geometry,
  options: MultiOptions,
  { subPixel = false } = {},
): FoundPose[] {
  const keypoints = maps.channels / 2;
  const threshold = options.minPoseHeatmapVal;
  const joints = Array.from({ length: keypoints }, (_, keypoint) => {
    const peaks = findPeaks(maps, keypoint, geometry, { radius: PEAK_RADIUS, threshold, subPixel });
    if (peaks.length > MOST_PEAKS) {
      throw new InputError(
        `The network finds one keypoint in ${peaks.length} places of a frame. Raise the minimum heat map value from ${threshold}, or use a network that was trained on such video.`,
      );
    }
    const embeddings = (keypoints + keypoint) * maps.width * maps.height;
    return peaks.map(({ x, y, value, cell }) => ({ x, y, value, embedding: maps.values[embeddings + cell] }));
  });
  return groupJoints(joints, options);
}
