import { describe, expect, it } from 'vitest';
import { writeHdf5 } from '../hdf5/write.ts';
import { pointsAt, readContent } from '../pose-file.fixtures.ts';

const SIZES = { track: 2, xy: 2, node: 3, frame: 4 };
const WEIGHTS = { track: 1000, xy: 100, node: 10, frame: 1 };

/** Each value spells out its own place. */
function array(axes) {
  const values = axes.reduce(
    (sums, axis) => sums.flatMap((sum) => Array.from({ length: SIZES[axis] }, (_, i) => sum + i * WEIGHTS[axis])),
    [0],
  );
  return { type: 'float64', values, shape: axes.map((axis) => SIZES[axis]) };
}

describe('SLEAP analysis files', () => {
  it.each([
    [['track', 'xy', 'node', 'frame'], false],
    [['frame', 'node', 'xy', 'track'], false],
    [['frame', 'track', 'node', 'xy'], true],
  ])('are read with the axes %j', async (axes, named) => {
    const bytes = await writeHdf5((root) => {
      root.dataset('tracks', array(axes)).attribute('dims', named ? JSON.stringify(axes) : undefined);
      root.dataset('point_scores', array(axes.filter((axis) => axis !== 'xy')));
      root.dataset('node_names', ['a', 'b', 'c']);
      root.dataset('track_names', ['female', 'male']);
      root.dataset('edge_inds', { type: 'int32', values: [0, 2, 1, 9], shape: [2, 2] });
    });
    const { format, pose } = await readContent('a.h5', bytes);
    expect([format, pose.edges, pose.animals[1].name]).toEqual(['sleap-analysis-h5', [[0, 2]], 'male']);
    expect([pointsAt(pose, 1, 3)[2], pose.animals[1].confidence[2 * 4 + 3]]).toEqual([[1023, 1123], 1023]);
  });

  it("leave out a spreadsheet's last row of totals", async () => {
    const { pose, notices } = await readContent('a.csv', 'track,frame_idx,a.x,a.y\nm,1,1,2\nm,2,3,4\nTotal,3,4,6\n');
    expect([pose.frames, pose.animals.length, notices]).toEqual([3, 1, [expect.stringContaining('"Total"')]]);
  });

  it('are read as CSV, with a row for each instance', async () => {
    const text = [
      'track,frame_idx,instance.score,nose.x,nose.y,nose.score,tail.1.x,tail.1.y,tail.1.score',
      '"mâle, big",0,0.9,1,2,0.5,3,4,0.5',
      '7,0,0.9,101,102,0.5,,,',
      ',2,0.9,103,104,0.25,105,106,0.5',
    ].join('\n');
    const { format, pose, links } = await readContent('a.csv', text);
    expect([format, pose.frames, pose.keypoints, [...links]]).toEqual([
      'sleap-analysis-csv',
      3,
      ['nose', 'tail.1'],
      [1],
    ]);
    expect(pose.animals.map(({ name }) => name)).toEqual(['mâle, big', '7']);
    expect([pointsAt(pose, 1, 0), pointsAt(pose, 1, 2)[1]]).toEqual([
      [[101, 102], null],
      [105, 106],
    ]);
  });
});
