import { median } from '../stats/quantile.ts';
import { clearPoint, type FoundPose, POINT_SIZE, pointCount } from './found-pose.ts';
import { greedyMatches } from './greedy.ts';
import type { MultiOptions } from './multi-options.ts';

export interface TrackedPose {
  track: number;
  pose: FoundPose;
}

type Frames = Iterable<TrackedPose[]>;

/** NaN unless both have the point. */
const gap = (a: FoundPose, b: FoundPose, at: number) => Math.sqrt((a[at] - b[at]) ** 2 + (a[at + 1] - b[at + 1]) ** 2);

/** The median distance between the points that both have, or Infinity. */
export function poseDistance(a: FoundPose, b: FoundPose): number {
  const gaps: number[] = [];
  for (let at = 0; at < a.length; at += POINT_SIZE) {
    const distance = gap(a, b, at);
    if (!Number.isNaN(distance)) gaps.push(distance);
  }
  return gaps.length > 0 ? median(gaps) : Infinity;
}

function* mapped<From, To>(items: Iterable<From>, change: (item: From) => To): Generator<To> {
  for (const item of items) yield change(item);
}

function linked(frames: Iterable<FoundPose[]>, maxDistance: number): Frames {
  let previous: TrackedPose[] = [];
  let nextTrack = 0;
  return mapped(frames, (poses) => {
    const matches = greedyMatches(previous.length, poses.length, (row, column) => {
      const distance = poseDistance(previous[row].pose, poses[column]);
      return distance <= maxDistance ? distance : Infinity;
    });
    const tracks = new Map(matches.map(({ row, column }) => [column, previous[row].track]));
    previous = poses.map((pose, index) => ({ pose, track: tracks.get(index) ?? nextTrack++ }));
    return previous;
  });
}

/** Gives `change` each pose with those of its track in the frames before and after, and keeps what it returns. */
function* withNeighbors(
  frames: Frames,
  change: (pose: FoundPose, neighbors: FoundPose[]) => FoundPose | null,
): Generator<TrackedPose[]> {
  const changed = (poses: TrackedPose[], around: TrackedPose[]) =>
    poses.flatMap(({ pose, track }) => {
      const neighbors = around.filter((other) => other.track === track).map((other) => other.pose);
      const kept = change(pose, neighbors);
      return kept ? [{ pose: kept, track }] : [];
    });
  let before: TrackedPose[] = [];
  let current: TrackedPose[] | undefined;
  for (const after of frames) {
    if (current) yield changed(current, [...before, ...after]);
    before = current ?? [];
    current = after;
  }
  if (current) yield changed(current, before);
}

/** Works in place, so that a point that jumped does not count against the next frame's. */
function clearJumps(pose: FoundPose, neighbors: FoundPose[], maxDistance: number): FoundPose {
  for (let at = 0; at < pose.length; at += POINT_SIZE) {
    let [isFar, isNear] = [false, false];
    for (const neighbor of neighbors) {
      const distance = gap(pose, neighbor, at);
      isFar ||= distance > maxDistance;
      isNear ||= distance <= maxDistance;
    }
    if (isFar && !isNear) clearPoint(pose, at);
  }
  return pose;
}

function smoothed(pose: FoundPose, [before, after]: FoundPose[], subPixel: boolean): FoundPose {
  if (!after) return pose;
  return pose.map((value, at) => {
    const mean = (before[at] + value + after[at]) / 3;
    if (at % POINT_SIZE >= 2 || Number.isNaN(mean)) return value;
    return subPixel ? mean : Math.round(mean);
  });
}

/**
 * Links each frame's poses into tracks, drops points that jump and poses seen for one frame only, and smooths if asked.
 * It reads a few frames ahead, holds no more, and leaves the given poses as they are.
 */
export function trackPoses(frames: Iterable<FoundPose[]>, options: MultiOptions, { subPixel = false } = {}): Frames {
  const { maxPoseDistPx, minJointCount } = options;
  const copies = mapped(frames, (poses) => poses.map((pose) => pose.slice()));
  const steady = withNeighbors(linked(copies, maxPoseDistPx), (pose, neighbors) =>
    clearJumps(pose, neighbors, maxPoseDistPx),
  );
  const whole = mapped(steady, (poses) => poses.filter(({ pose }) => pointCount(pose) >= minJointCount));
  const lasting = withNeighbors(whole, (pose, neighbors) => (neighbors.length > 0 ? pose : null));
  const tracks = linked(
    mapped(lasting, (poses) => poses.map(({ pose }) => pose)),
    maxPoseDistPx,
  );
  return options.poseSmoothing
    ? withNeighbors(tracks, (pose, neighbors) => smoothed(pose, neighbors, subPixel))
    : tracks;
}
