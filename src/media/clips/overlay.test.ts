import { expect, test } from 'vitest';
import { emptyAnimal } from '../../core/pose/pose.ts';
import { drawOverlay, DURING_BEHAVIOR, OTHERWISE } from './overlay.ts';

const BLACK = [0, 0, 0];
const shape = { frames: 1, dimensions: 2, keypoints: ['a', 'b', 'c'] };
const animalAt = (...coordinates) => ({ ...emptyAnimal(shape, ''), coordinates: Float32Array.from(coordinates) });
const acting = (...subjects) => new Map(subjects.map((subject) => [subject, [{ start: 0, end: 1, present: true }]]));
const posesOf = (...animals) => {
  const edges = [0, 1].map((from) => [from, from + 1]);
  return { pose: { ...shape, edges, animals, landmarks: [] }, scale: [1, 1], shift: [0, 0] };
};

function drawn(overlay) {
  const picture = { width: 100, height: 100, rgba: new Uint8Array(40_000) };
  drawOverlay(picture, overlay, 0);
  return (x, y) => [...picture.rgba.subarray(400 * y + 4 * x).slice(0, 3)];
}

test('draws dots of radius 3 and lines 2 wide, but nothing to a point that was not found', () => {
  const doubtful = { ...animalAt(10, 80, 50, 80, NaN, NaN), confidence: Float32Array.of(1, 0.1, 0) };
  const at = drawn({ poses: posesOf(animalAt(10, 20.5, 50, 20.5, 0, 0), doubtful) });
  expect([19, 20, 21, 22].map((y) => at(30, y))).toEqual([BLACK, OTHERWISE, OTHERWISE, BLACK]);
  expect([at(10, 78), at(10, 76)]).toEqual([OTHERWISE, BLACK]);
  expect([at(0, 0), at(25, 10), at(30, 80), at(50, 80)]).toEqual([BLACK, BLACK, BLACK, BLACK]);
});

test.each([
  [['1'], undefined, [OTHERWISE, DURING_BEHAVIOR]],
  [['0>1'], undefined, [DURING_BEHAVIOR, OTHERWISE]],
  [['scene'], undefined, [DURING_BEHAVIOR, DURING_BEHAVIOR]],
  [['0', '1'], '1', [BLACK, DURING_BEHAVIOR]],
])('colors the animals when %s act, with only %s shown', (subjects, only, colors) => {
  const poses = posesOf(animalAt(20, 20, 20, 20, 20, 20), animalAt(60, 60, 60, 60, 1e9, -1e9));
  const at = drawn({ poses, behavior: acting(...subjects), only });
  expect([at(20, 20), at(60, 60)]).toEqual(colors);
});

test('without poses, a disc at the bottom shows whether anyone acts', () => {
  const at = drawn({ behavior: acting('2') });
  expect([at(50, 98), at(50, 50), at(50, 48)]).toEqual([DURING_BEHAVIOR, DURING_BEHAVIOR, BLACK]);
  expect(drawn({ behavior: acting('2'), only: '0' })(50, 75)).toEqual(OTHERWISE);
  expect(drawn({})(50, 75)).toEqual(BLACK);
});
