import { expect, test } from 'vitest';
import { seededRandom } from '../random.ts';
import { embedRecordings } from './embedding.ts';
import { analyzeFlow } from './permutation.ts';
import { transitionMatrix } from './transitions.ts';

const recording = (group, there, back) => ({
  handle: `${group}${there}`,
  group,
  matrix: [
    [0, there],
    [back, 0],
  ],
});

test('nothing is counted across a missing frame', () => {
  expect(transitionMatrix([0, 0, 1, -1, 0, NaN, 1, 1], 2)).toEqual([
    [0, 1],
    [0, 0],
  ]);
});

test('shuffles that equal the observed distance count against it', () => {
  const recordings = [recording('a', 1, 1), recording('a', 3, 1), recording('b', 9, 1), recording('b', 11, 5)];
  const [flow] = analyzeFlow(recordings);
  expect(flow).toMatchObject({ key: 'a_vs_b', observed: 10 });
  expect(flow.p).toBeCloseTo(1 / 3, 1);
  expect(analyzeFlow(recordings, { scaleByTransitions: true })[0].observed).toBe(10 / 32);
  expect(analyzeFlow([recording('a', 1, 1), recording('b', 1, 1)])[0]).toMatchObject({
    p: 1,
    zscore: NaN,
    rightTailP: NaN,
  });
});

test('the UMAP repeats, keeps unlike groups apart, and works from three recordings', async () => {
  const random = seededRandom(1);
  const recordings = [0, 50].flatMap((level) =>
    Array.from({ length: 16 }, () => recording(`g${level}`, level + 5 * random(), level + 5 * random())),
  );
  const points = await embedRecordings(recordings);
  expect(await embedRecordings(recordings)).toEqual(points);
  for (const point of points) {
    const gap = ({ x, y }) => Math.hypot(x - point.x, y - point.y);
    expect(points.toSorted((a, b) => gap(a) - gap(b))[1].group).toBe(point.group);
  }
  expect((await embedRecordings(recordings.slice(0, 3))).filter(({ x, y }) => Number.isFinite(x + y))).toHaveLength(3);
});
