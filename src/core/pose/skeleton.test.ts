import { expect, it } from 'vitest';
import { column, emptyAnimal } from './pose.ts';
import { centers, nearestDistance, speedOf } from './signals.ts';
import { inferEdges } from './skeleton.ts';

/** Keypoints in a line at these distances, all moving right by 2 a frame; the second animal is 30 below. */
function linePose(places) {
  const shape = { frames: 20, dimensions: 2, keypoints: places.map(String) };
  const animals = [0, 30].map((y) => {
    const animal = emptyAnimal(shape, '');
    places.forEach((place, keypoint) => {
      column(shape, animal, keypoint, 0).set(Array.from({ length: 20 }, (_, frame) => place + 2 * frame));
      column(shape, animal, keypoint, 1).fill(y);
    });
    return animal;
  });
  return { ...shape, animals, edges: [], landmarks: [], cmPerPixel: 0.5 };
}

it('joins neighboring keypoints, and leaves a far object out', () => {
  const edges = inferEdges(linePose([0, 30, 10, 20, 500]));
  expect(edges.map(String).sort()).toEqual(['0,2', '1,3', '2,3']);
});

it('measures speed and distance in centimeters', () => {
  const pose = linePose([0, 10]);
  expect(new Set(speedOf(centers(pose, 0), 10))).toEqual(new Set([10]));
  expect(new Set(nearestDistance(pose, 1))).toEqual(new Set([15]));
});
