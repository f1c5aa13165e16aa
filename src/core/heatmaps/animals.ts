import { type AnimalPose, emptyAnimal, type PoseShape } from '../pose/pose.ts';
import { CONFIDENCE, type FoundPose, POINT_SIZE } from './found-pose.ts';
import { greedyMatches } from './greedy.ts';
import { poseDistance, type TrackedPose } from './tracks.ts';

/** Farther than any two poses in a frame. */
const UNRELATED = 1e9;

function put({ frames }: PoseShape, animal: AnimalPose, frame: number, pose: FoundPose): void {
  for (let keypoint = 0, at = 0; at < pose.length; keypoint++, at += POINT_SIZE) {
    animal.coordinates[2 * keypoint * frames + frame] = pose[at];
    animal.coordinates[(2 * keypoint + 1) * frames + frame] = pose[at + 1];
    animal.confidence![keypoint * frames + frame] = pose[at + CONFIDENCE];
  }
  animal.present[frame] = 1;
}

/**
 * As many animals as there ever are poses in a frame, and one at least. A track stays with its animal, and a new track
 * goes to the free animal that was last seen nearest to it.
 */
export function animalsOfTracks(shape: PoseShape, frames: Iterable<TrackedPose[]>): AnimalPose[] {
  const newAnimal = (index: number) => ({
    ...emptyAnimal(shape, String(index)),
    confidence: new Float32Array(shape.keypoints.length * shape.frames),
  });
  const animals = [newAnimal(0)];
  const lastSeen: TrackedPose[] = [];
  let frame = 0;
  for (const poses of frames) {
    const matches = greedyMatches(poses.length, lastSeen.length, (row, column) =>
      poses[row].track === lastSeen[column].track
        ? -1
        : Math.min(UNRELATED, poseDistance(poses[row].pose, lastSeen[column].pose)),
    );
    poses.forEach((tracked, row) => {
      const index = matches.find((match) => match.row === row)?.column ?? lastSeen.length;
      lastSeen[index] = tracked;
      put(shape, (animals[index] ??= newAnimal(index)), frame, tracked.pose);
    });
    frame++;
  }
  return animals;
}
