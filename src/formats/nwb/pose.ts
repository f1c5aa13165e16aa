import { byName } from '../../core/collections.ts';
import { fileError } from '../../core/errors.ts';
import type { Landmark, PoseShape } from '../../core/pose/pose.ts';
import type { Hdf5Dataset, Hdf5Group } from '../hdf5/nodes.ts';
import { landmarkOf } from '../jabs/pose-objects.ts';
import { checkPoseSize } from '../limits.ts';
import type { PoseFile, PoseReadOptions } from '../pose-file.ts';
import { copyPoint, countFrames, newAnimal, readEdges } from '../pose-table.ts';
import { chooseVideo } from '../pose-videos.ts';
import { framesOfTimes, readTimes } from './timing.ts';

/** One keypoint over time. */
interface Series {
  group: Hdf5Group;
  data: Hdf5Dataset;
  rows: number;
}

/** A PoseEstimation container: one animal in one video. */
interface Estimate {
  group: Hdf5Group;
  video: string;
  series: Series[];
  edges: [string, string][];
}

const ofType = (group: Hdf5Group, type: string) =>
  group.groups().filter((member) => member.textAttribute('neurodata_type') === type);

function findContainers(root: Hdf5Group): Hdf5Group[] {
  const places = ['processing', 'acquisition', 'analysis'].flatMap((name) => root.group(name) ?? []);
  return [...places, ...places.flatMap((place) => place.groups())].flatMap((place) => ofType(place, 'PoseEstimation'));
}

export const hasNwbPoses = (root: Hdf5Group): boolean => findContainers(root).length > 0;

function readEstimate(group: Hdf5Group): Estimate {
  // From ndx-pose 0.2 on, nodes and edges are in a skeleton that the container links to.
  const skeleton = ofType(group, 'Skeleton')[0] ?? group;
  const nodes = skeleton.dataset('nodes')?.strings() ?? [];
  const place = ({ name }: Hdf5Group) => (nodes.includes(name) ? nodes.indexOf(name) : nodes.length);
  const series = ofType(group, 'PoseEstimationSeries')
    .sort((a, b) => place(a) - place(b))
    .map((member) => {
      const data = member.requireDataset('data');
      return { group: member, data: data.expectShape(null, data.shape[1] === 3 ? 3 : 2), rows: data.shape[0] };
    });
  const edges = readEdges(skeleton.dataset('edges'), nodes.length).map(([from, to]): [string, string] => [
    nodes[from],
    nodes[to],
  ]);
  return { group, video: group.dataset('original_videos')?.strings()[0] ?? '', series, edges };
}

/** Its coordinates and, after them, its confidence, as one table. */
function readRows({ group, data, rows }: Series): { values: Float32Array; width: number } {
  const axes = data.shape[1];
  const points = data.numbers();
  const confidence = group.dataset('confidence')?.expectShape(rows).numbers();
  const values = new Float32Array(rows * (axes + 1));
  for (let row = 0; row < rows; row++) {
    for (let axis = 0; axis < axes; axis++) values[row * (axes + 1) + axis] = points[row * axes + axis];
    values[row * (axes + 1) + axes] = confidence?.[row] ?? NaN;
  }
  return { values, width: axes + 1 };
}

const asLandmark = ({ group, series }: Estimate): Landmark =>
  landmarkOf({ name: group.name, points: series.map(({ data }) => [...data.numbers()]), pointsPerItem: 1 });

const isFromSleap = ({ group }: Estimate) => /sleap/i.test(group.dataset('source_software')?.strings()[0] ?? '');

/** NWB with the ndx-pose extension. */
export function readNwbPose(root: Hdf5Group, options: PoseReadOptions): Omit<PoseFile, 'format'> {
  const all = findContainers(root)
    .map(readEstimate)
    .filter(({ series }) => series.length > 0);
  if (all.length === 0)
    throw fileError(root.fileName, 'its PoseEstimation holds no keypoints. Export it from the tracker again.');
  const videos = [...new Set(all.map(({ video }) => video))].filter(Boolean);
  const choice = chooseVideo(root.fileName, videos, options.video);
  const chosen = all.filter(({ video }) => video === '' || video === videos[choice.index]);
  // Static objects are stored like animals, with a single row.
  const isStatic = (estimate: Estimate) => !isFromSleap(estimate) && estimate.series.every(({ rows }) => rows === 1);
  const estimates = chosen.every(isStatic) ? chosen : chosen.filter((estimate) => !isStatic(estimate));
  estimates.sort((a, b) => byName(a.group.name, b.group.name));

  const series = estimates.flatMap((estimate) => estimate.series);
  const dimensions = series[0].data.shape[1] === 3 ? 3 : 2;
  if (series.some(({ data }) => data.shape[1] !== dimensions))
    throw fileError(root.fileName, 'it mixes 2-D and 3-D poses. Export one kind to a file of its own.');
  const keypoints = [...new Set(series.map(({ group }) => group.name))];
  checkPoseSize(
    root.fileName,
    { frames: series.reduce((most, { rows }) => Math.max(most, rows), 0), dimensions, keypoints },
    estimates.length,
  );
  const timing = framesOfTimes(
    series.map(({ group, rows }) => readTimes(group, rows)),
    estimates.some(isFromSleap),
  );
  const frames = [...new Set(timing.frames)].reduce(
    (most, keys) => Math.max(most, countFrames(root.fileName, [keys], [])),
    0,
  );
  const shape: PoseShape = { frames, dimensions, keypoints };
  checkPoseSize(root.fileName, shape, estimates.length);

  const columns = { x: 0, y: 1, z: 2, confidence: dimensions };
  const animals = estimates.map((estimate) => {
    const animal = newAnimal(shape, estimate.group.name.replace(/^track=/, ''), true);
    for (const one of estimate.series)
      copyPoint(shape, animal, keypoints.indexOf(one.group.name), columns, {
        keys: timing.frames[series.indexOf(one)],
        ...readRows(one),
      });
    return animal;
  });
  const edges = estimates[0].edges
    .map(([from, to]): [number, number] => [keypoints.indexOf(from), keypoints.indexOf(to)])
    .filter((edge) => !edge.includes(-1));
  const landmarks = chosen
    .filter((estimate) => !estimates.includes(estimate))
    .map(asLandmark)
    .filter(({ points }) => points.length > 0);
  return {
    pose: { ...shape, edges, animals, landmarks },
    ...choice.listing,
    notices: choice.notices,
    ...(timing.fps && { fps: timing.fps }),
  };
}
