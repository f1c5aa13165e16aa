import { writeHdf5 } from '../hdf5/write.ts';

const type = (kind) => ({ 'py/reduce': [{ 'py/type': 'sleap.skeleton.EdgeType' }, { 'py/tuple': [kind] }] });

/** The keypoints are nose and tail, listed the other way round. The first link is a symmetry, not an edge. */
const skeletonJson = JSON.stringify({
  nodes: [{ name: 'unused' }, { name: 'tail' }, { name: 'nose' }],
  skeletons: [
    {
      nodes: [{ id: 2 }, { id: 1 }],
      links: [
        { source: 1, target: 2, type: type(2) },
        { source: 2, target: 1, type: type(1) },
        { source: 2, target: 1, type: { 'py/id': 1 } },
      ],
    },
  ],
});

/** A .slp file of format 3, or with the tables as matrices. Each instance has its nose at (x, 10), and its tail 20 below. */
export function writeSlp(instances, { tracks = [], videos = ['C:\\data\\a.mp4'], matrices = false, format = 3 } = {}) {
  return writeHdf5((root) => {
    function table(name, columns, rows) {
      if (matrices)
        return void root
          .dataset(name, { type: 'float64', values: rows.flat(), shape: [rows.length, columns.length] })
          .attribute('field_names', JSON.stringify(columns));
      const group = root.group(name);
      columns.forEach((column, i) => group.dataset(column, { type: 'float64', values: rows.map((row) => row[i]) }));
    }
    root.group('metadata').attribute('json', skeletonJson).attribute('format_id', { type: 'float64', values: format });
    root.dataset(
      'videos_json',
      videos.map((filename) => JSON.stringify({ backend: { filename, shape: [20, 480, 640, 1], fps: 25 } })),
    );
    root.dataset(
      'tracks_json',
      tracks.map((name) => JSON.stringify([0, name])),
    );
    table(
      'frames',
      ['video', 'frame_idx', 'instance_id_start', 'instance_id_end'],
      instances.map(({ video = 0, frame }, i) => [video, frame, i, i + 1]),
    );
    table(
      'instances',
      ['instance_type', 'skeleton', 'track', 'from_predicted', 'point_id_start', 'point_id_end'],
      instances.map(({ manual, track = -1, from = -1 }, i) => [manual ? 0 : 1, 0, track, from, 2 * i, 2 * i + 2]),
    );
    const points = instances.flatMap(({ x, tailHidden }) => [
      [x, 10, 1, 0.5],
      [x, 30, tailHidden ? 0 : 1, 0.25],
    ]);
    for (const name of ['points', 'pred_points']) table(name, ['x', 'y', 'visible', 'score'], points);
  });
}
