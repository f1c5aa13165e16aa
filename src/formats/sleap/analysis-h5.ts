import { z } from 'zod';
import type { PoseShape } from '../../core/pose/pose.ts';
import type { Hdf5Dataset, Hdf5Group } from '../hdf5/nodes.ts';
import { checkPoseSize } from '../limits.ts';
import type { PoseFile } from '../pose-file.ts';
import { newAnimal, readEdges, setPoint } from '../pose-table.ts';
import { parseJson } from './metadata.ts';

const AXES = ['track', 'xy', 'node', 'frame'] as const;
const UNTRANSPOSED_AXES = ['frame', 'node', 'xy', 'track'] as const;
type Axis = (typeof AXES)[number];

/** Newer files name their axes. Older ones have SLEAP's usual order, or its reverse if exported without transposing. */
function axesOf(root: Hdf5Group, tracks: Hdf5Dataset, keypoints: number): readonly Axis[] {
  const named = tracks.textAttribute('dims');
  if (named)
    return parseJson(
      tracks,
      named,
      z.array(z.enum(AXES)).refine((axes) => axes.length === 4 && new Set(axes).size === 4),
    );
  const usual = root.numberAttribute('transpose') !== 0 && tracks.shape[1] === 2 && tracks.shape[2] === keypoints;
  return usual ? AXES : UNTRANSPOSED_AXES;
}

/** Some frames of a dataset, and the step between neighbors on each axis. */
function readFrames(dataset: Hdf5Dataset, axes: readonly Axis[], range: [number, number]) {
  const ranges = axes.map((axis, i): [number, number] => (axis === 'frame' ? range : [0, dataset.shape[i]]));
  const step = (axis: Axis) =>
    ranges.slice(axes.indexOf(axis) + 1).reduce((size, [start, end]) => size * (end - start), 1);
  return {
    values: dataset.numbers(...ranges),
    track: step('track'),
    xy: step('xy'),
    node: step('node'),
    frame: step('frame'),
  };
}

export function readSleapAnalysis(root: Hdf5Group): Omit<PoseFile, 'format'> {
  const keypoints = root.requireDataset('node_names').strings();
  const tracks = root.requireDataset('tracks');
  const axes = axesOf(root, tracks, keypoints.length);
  tracks.expectShape(...axes.map((axis) => (axis === 'xy' ? 2 : axis === 'node' ? keypoints.length : null)));
  const sizeOf = (axis: Axis) => tracks.shape[axes.indexOf(axis)];
  const shape: PoseShape = { frames: sizeOf('frame'), dimensions: 2, keypoints };
  checkPoseSize(root.fileName, shape, sizeOf('track'));

  const scoreAxes = axes.filter((axis) => axis !== 'xy');
  const scoreSet = root.dataset('point_scores')?.expectShape(...scoreAxes.map(sizeOf));
  const names = root.dataset('track_names')?.strings() ?? [];
  const animals = Array.from({ length: sizeOf('track') }, (_, track) =>
    newAnimal(shape, names[track] || String(track), scoreSet !== undefined),
  );
  for (const range of tracks.blocks(axes.indexOf('frame'))) {
    const points = readFrames(tracks, axes, range);
    const scores = scoreSet && readFrames(scoreSet, scoreAxes, range);
    animals.forEach((animal, track) => {
      for (let node = 0; node < keypoints.length; node++) {
        for (let row = 0; row < range[1] - range[0]; row++) {
          const at = track * points.track + node * points.node + row * points.frame;
          const score = scores ? scores.values[track * scores.track + node * scores.node + row * scores.frame] : NaN;
          setPoint(shape, animal, node, range[0] + row, points.values[at], points.values[at + points.xy], score);
        }
      }
    });
  }
  return {
    pose: { ...shape, edges: readEdges(root.dataset('edge_inds'), keypoints.length), animals, landmarks: [] },
    notices: [],
  };
}
