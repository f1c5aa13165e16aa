import { readFileSync } from 'node:fs';
import { memorySource } from '../core/bytes.ts';
import { emptyAnimal, pointAt, type Pose } from '../core/pose/pose.ts';
import { seededRandom } from '../core/random.ts';
import { sharedPath } from '../shared-data.fixtures.ts';
import { readPoseFile } from './registry.ts';

export const sharedSource = (path: string) => memorySource(path, new Uint8Array(readFileSync(sharedPath(path))));

export const toBytes = (content: string | Uint8Array) =>
  typeof content === 'string' ? new TextEncoder().encode(content) : content;

export const readContent = (name: string, content: string | Uint8Array, options = {}) =>
  readPoseFile(memorySource(name, toBytes(content)), options);

/** The points of one animal in one frame, with null for the missing. */
export const pointsAt = (pose: Pose, animal: number, frame: number) =>
  pose.keypoints.map((_, keypoint) => pointAt(pose, pose.animals[animal], keypoint, frame));

/** Points at random, a fifth of them missing, each with a confidence above one half. */
export function randomPose({
  seed = 1,
  frames = 5,
  keypoints = ['nose', 'tail'],
  names = ['0'],
  dimensions = 2 as 2 | 3,
  wholePixels = false,
} = {}): Pose {
  const random = seededRandom(seed);
  const shape = { frames, dimensions, keypoints };
  const animals = names.map((name) => {
    const animal = { ...emptyAnimal(shape, name), confidence: new Float32Array(keypoints.length * frames) };
    for (let keypoint = 0; keypoint < keypoints.length; keypoint++) {
      for (let frame = 0; frame < frames; frame++) {
        if (random() < 0.2) continue;
        for (let axis = 0; axis < dimensions; axis++) {
          animal.coordinates[(keypoint * dimensions + axis) * frames + frame] = wholePixels
            ? Math.floor(random() * 800)
            : random() * 800 - 20;
        }
        animal.confidence[keypoint * frames + frame] = 0.5 + random() / 2;
        animal.present[frame] = 1;
      }
    }
    return animal;
  });
  return { ...shape, edges: [], animals, landmarks: [] };
}
