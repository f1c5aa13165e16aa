import { fileError } from '../../core/errors.ts';
import type { PoseShape } from '../../core/pose/pose.ts';
import { groupByFrame, type Instances } from '../../core/tracking/instances.ts';
import { linkInstances } from '../../core/tracking/link.ts';
import { formatCount } from '../../core/words.ts';
import { checkPoseSize, limits } from '../limits.ts';
import type { PoseFile } from '../pose-file.ts';
import { newAnimal, setPoint } from '../pose-table.ts';

/** The instances of one video, in the file's order. Here, two in a frame may still claim one track. */
export interface FileInstances extends Instances {
  /** Laid out [instance][keypoint]. NaN for a point placed by hand. */
  scores: Float32Array;
  /** 1 for an instance to leave out, such as a prediction that a person corrected. */
  replaced: Uint8Array;
}

export function allocateInstances(file: string, shape: PoseShape, count: number): FileInstances {
  const keypoints = shape.keypoints.length;
  checkPoseSize(file, shape, Math.ceil(count / Math.max(1, shape.frames)));
  return {
    keypoints,
    frames: new Int32Array(count),
    tracks: new Int32Array(count),
    manual: new Uint8Array(count),
    replaced: new Uint8Array(count),
    points: new Float32Array(count * keypoints * 2).fill(NaN),
    scores: new Float32Array(count * keypoints),
  };
}

export function setInstancePoint(
  instances: FileInstances,
  instance: number,
  keypoint: number,
  x: number,
  y: number,
  score: number,
): void {
  if (!Number.isFinite(Math.fround(x) + Math.fround(y))) return;
  const at = instance * instances.keypoints + keypoint;
  instances.points[2 * at] = x;
  instances.points[2 * at + 1] = y;
  instances.scores[at] = score;
}

/** By frame, the instances that count: they have a point, and on each track a person's goes before a prediction. */
function instancesInUse({ frames, tracks, manual, replaced, points, keypoints }: FileInstances): number[][] {
  const hasPoint = (instance: number) =>
    points.subarray(instance * keypoints * 2, (instance + 1) * keypoints * 2).some(Number.isFinite);
  const candidates = [...frames.keys()].filter((instance) => !replaced[instance] && hasPoint(instance));
  return groupByFrame(frames, candidates).map((frame) => {
    const holders = new Map<number, number>();
    for (const instance of frame) {
      const holder = holders.get(tracks[instance]);
      if (holder === undefined || manual[instance] > manual[holder]) holders.set(tracks[instance], instance);
    }
    return frame.filter((instance) => tracks[instance] < 0 || holders.get(tracks[instance]) === instance);
  });
}

export function linksDoNotFit(file: string): Error {
  return fileError(
    file,
    'the identities saved for it do not fit it, so it has changed since. Put the earlier file back, or delete the saved identities and check which animal the labels are on.',
  );
}

function applyLinks(
  file: string,
  tracks: Int32Array,
  untracked: number[],
  inUse: number[][],
  links: Int32Array,
  room: number,
): Int32Array {
  if (links.length !== untracked.length || links.some((animal) => animal < -1 || animal >= room))
    throw linksDoNotFit(file);
  const animals = tracks.slice();
  untracked.forEach((instance, i) => (animals[instance] = links[i]));
  for (const frame of inUse) {
    const taken = frame.map((instance) => animals[instance]).filter((animal) => animal >= 0);
    if (new Set(taken).size < taken.length) throw linksDoNotFit(file);
  }
  return animals;
}

function checkTrackCount(file: string, shape: PoseShape, tracks: number, crowd: number): void {
  const tooLarge = tracks > limits.animals || tracks * shape.frames * shape.keypoints.length * 2 > limits.poseValues;
  if (tooLarge && tracks > 2 * crowd) {
    throw fileError(
      file,
      `its ${formatCount(tracks)} tracks are fragments, of at most ${crowd} animals at a time, and too many to load. Track it again in SLEAP with a maximum number of tracks.`,
    );
  }
  checkPoseSize(file, shape, Math.max(tracks, crowd));
}

/** Makes an animal of each track, and links the instances that have none. */
export function poseFromInstances(
  file: string,
  shape: PoseShape,
  instances: FileInstances,
  trackNames: readonly string[],
  givenLinks?: Int32Array,
): Omit<PoseFile, 'format'> {
  const { frames, tracks, points, scores, keypoints } = instances;
  const byFrame = instancesInUse(instances);
  const crowd = byFrame.reduce((most, frame) => Math.max(most, frame.length), 0);
  checkTrackCount(file, shape, trackNames.length, crowd);
  const inUse = byFrame.flat();
  const untracked = [...tracks.keys()].filter((instance) => tracks[instance] < 0);
  let animalOf = tracks;
  if (givenLinks) animalOf = applyLinks(file, tracks, untracked, byFrame, givenLinks, trackNames.length + crowd);
  else if (untracked.length > 0) animalOf = linkInstances(instances, inUse, trackNames.length);

  const count = inUse.reduce((most, instance) => Math.max(most, animalOf[instance] + 1), trackNames.length);
  checkPoseSize(file, shape, count);
  const animals = Array.from({ length: count }, (_, index) =>
    newAnimal(shape, trackNames[index] || String(index), true),
  );
  let [linked, leftOut] = [0, 0];
  for (const instance of inUse) {
    if (animalOf[instance] < 0) {
      leftOut++;
      continue;
    }
    if (tracks[instance] < 0) linked++;
    for (let keypoint = 0, at = instance * keypoints; keypoint < keypoints; keypoint++, at++) {
      setPoint(
        shape,
        animals[animalOf[instance]],
        keypoint,
        frames[instance],
        points[2 * at],
        points[2 * at + 1],
        scores[at],
      );
    }
  }

  const notices: string[] = [];
  if (count === 0) notices.push('The tracker found no animal in this recording.');
  if (linked > 0 && count > 1) {
    notices.push(
      `Instances without a track (${formatCount(linked)}) were linked into ${count} animals by how they move. Animals can be swapped where they touch or hide, so check them before labeling.`,
    );
  } else if (linked > 0) notices.push('Instances without a track were linked into one animal.');
  if (leftOut > 0) notices.push(`Instances beyond ${count} in a frame (${formatCount(leftOut)}) were left out.`);
  if (trackNames.length > 2 * crowd && crowd > 0)
    notices.push(
      `The file has ${trackNames.length} tracks but at most ${crowd} in a frame. Each track is shown as an animal.`,
    );
  const pose = { ...shape, edges: [], animals, landmarks: [] };
  return {
    pose,
    notices,
    ...(untracked.length > 0 && { links: Int32Array.from(untracked, (instance) => animalOf[instance]) }),
  };
}
