import { expect, it } from 'vitest';
import { pointsAt, readContent } from '../pose-file.fixtures.ts';

it('reads yolo3r animals with their boxes, and takes what stays still as landmarks', async () => {
  const thing = (name, point) =>
    ['x1', 'y1', 'x2', 'y2', 'conf', `${point}.x`, `${point}.y`, `${point}.conf`].map((end) => `${name}.${end}`);
  const header = [
    'frame_index',
    'max_dim.x',
    'max_dim.y',
    ...thing('oft.arena_0', 'tl'),
    ...thing('oft.mouse_0', 'nose'),
    ...thing('oft.mouse_1', 'nose'),
  ];
  const row = (t) => [
    t,
    640,
    480,
    [0, 0, 9, 9, 1, 20 + (t % 2), 30, 1],
    [1, 2, 3, 4, 1, 50 * t, 60, 0.5],
    [5, 6, 7, 8, 1, 70, 80, 0.5],
  ];
  const { format, pose, imageSize } = await readContent('a.csv', [header, ...[0, 1, 2].map(row)].join('\n'));
  expect([format, imageSize, pose.keypoints]).toEqual(['yolo3r-csv', { width: 640, height: 480 }, ['nose']]);
  expect(pose.animals.map(({ name }) => name)).toEqual(['oft.mouse_0', 'oft.mouse_1']);
  expect([pointsAt(pose, 0, 2), pose.animals[1].boxes.filter((_, i) => i % 3 === 0)]).toEqual([
    [[100, 60]],
    Float32Array.of(5, 6, 7, 8),
  ]);
  expect(pose.landmarks).toEqual([{ name: 'tl', points: [[20, 30]], polygon: false }]);
});

it('knows the size of the picture in an upper-case header', async () => {
  const text = 'FRAME_INDEX,MAX_DIM.X,MAX_DIM.Y,M.NOSE.X,M.NOSE.Y\n0,640,480,1,2\n1,640,480,50,60\n';
  const { pose, imageSize } = await readContent('a.csv', text);
  expect([imageSize, pose.keypoints, pose.landmarks]).toEqual([{ width: 640, height: 480 }, ['NOSE'], []]);
});
