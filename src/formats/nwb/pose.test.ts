import { describe, expect, it } from 'vitest';
import { hasH5py, writeWithH5py } from '../hdf5/h5py.fixtures.ts';
import { writeHdf5 } from '../hdf5/write.ts';
import { pointsAt, readContent } from '../pose-file.fixtures.ts';

/** Containers by name, each with series by name. Row i of a series is the point (i + 1, 7). */
function writeNwb(containers, software = 'DeepLabCut') {
  return writeHdf5((root) => {
    const module = root.attribute('nwb_version', '2.7.0').group('processing').group('behavior');
    for (const [name, { video = 'a.mp4', ...allSeries }] of Object.entries(containers)) {
      const container = module.group(name).attribute('neurodata_type', 'PoseEstimation');
      container.dataset('source_software', software);
      container.dataset('original_videos', [video]);
      for (const [node, { times, rows = times.length, start, rate }] of Object.entries(allSeries)) {
        const series = container.group(node).attribute('neurodata_type', 'PoseEstimationSeries');
        series.dataset('data', {
          type: 'float32',
          values: Array.from({ length: rows }, (_, row) => [row + 1, 7]).flat(),
          shape: [rows, 2],
        });
        if (times) series.dataset('timestamps', { type: 'float64', values: times });
        else
          series
            .dataset('starting_time', { type: 'float64', values: start })
            .attribute('rate', { type: 'float32', values: rate });
      }
    }
  });
}

const read = async (containers, software, options = {}) =>
  readContent('a.nwb', await writeNwb(containers, software), options);
const rowsOf = (pose, animal, keypoint) =>
  Array.from({ length: pose.frames }, (_, frame) => pointsAt(pose, animal, frame)[keypoint]?.[0] ?? null);

describe('NWB poses', () => {
  it('have a frame for each row, whenever the video began', async () => {
    const nose = { times: [12.5, 12.54, 12.62, 12.66] };
    const { format, pose, fps } = await read({ mouse: { nose } });
    expect([format, fps, rowsOf(pose, 0, 0)]).toEqual(['nwb', 25, [1, 2, 3, 4]]);
  });

  it('from SLEAP are placed by time, with or without a rate', async () => {
    const numbered = await read(
      { 'track=m': { nose: { rows: 2, start: 2, rate: 1 }, tail: { times: [1, 4] } } },
      'SLEAP',
    );
    expect([numbered.fps, numbered.pose.animals[0].name]).toEqual([undefined, 'm']);
    expect([rowsOf(numbered.pose, 0, 0), rowsOf(numbered.pose, 0, 1)]).toEqual([
      [null, null, 1, 2, null],
      [null, 1, null, null, 2],
    ]);
    const timed = await read({ m: { nose: { times: [1 / 30, 2 / 30, 4 / 30] } } }, 'SLEAP');
    expect([timed.fps, rowsOf(timed.pose, 0, 0)]).toEqual([30, [null, 1, 2, null, 3]]);
  });

  it('are chosen by video, and keep static objects as landmarks', async () => {
    const nose = { rows: 3, start: 0, rate: 30 };
    const containers = {
      first: { nose },
      second: { nose, video: 'b.mp4' },
      lixit: { tip: { times: [0] }, video: 'b.mp4' },
    };
    const { pose, videos } = await read(containers, 'JABS', { video: 'b' });
    expect([videos, pose.animals.map(({ name }) => name)]).toEqual([['a.mp4', 'b.mp4'], ['second']]);
    expect(pose.landmarks).toEqual([{ name: 'lixit', points: [[1, 7]], polygon: false }]);
  });

  it('are refused without a rate, or when there are none', async () => {
    await expect(read({ m: { nose: { rows: 2, start: 0, rate: 0 } } })).rejects.toThrow(
      /neither timestamps nor a rate/,
    );
    await expect(read({})).rejects.toThrow(/NWB file without ndx-pose/);
  });

  it.skipIf(!hasH5py)('follow links to a skeleton and to shared timestamps', async () => {
    const bytes = writeWithH5py(`
def typed(path, kind):
    group = file.create_group('processing/behavior/' + path)
    group.attrs['neurodata_type'] = kind
    return group
skeleton = typed('Skeletons/mouse', 'Skeleton')
skeleton['nodes'], skeleton['edges'] = ['tail', 'nose'], np.array([[1, 0]], 'u1')
typed('Pose', 'PoseEstimation')['mouse'] = h5py.SoftLink(skeleton.name)
nose, tail = typed('Pose/nose', 'PoseEstimationSeries'), typed('Pose/tail', 'PoseEstimationSeries')
nose['data'], nose['confidence'], nose['timestamps'] = [[1., 2, 3], [4, 5, 6]], [.5, .25], [0, .1]
tail['data'], tail['timestamps'] = [[7., 8, 9], [np.nan] * 3], h5py.SoftLink(nose.name + '/timestamps')`);
    const { pose, fps } = await readContent('a.nwb', bytes);
    expect([pose.keypoints, pose.edges, fps, pose.animals[0].confidence[3]]).toEqual([
      ['tail', 'nose'],
      [[1, 0]],
      10,
      0.25,
    ]);
    expect(pointsAt(pose, 0, 1)).toEqual([null, [4, 5, 6]]);
  });
});
