import { fileError } from '../../core/errors.ts';
import type { PoseShape } from '../../core/pose/pose.ts';
import type { Hdf5Group } from '../hdf5/nodes.ts';
import type { PoseFile, PoseReadOptions } from '../pose-file.ts';
import { chooseVideo } from '../pose-videos.ts';
import { allocateInstances, type FileInstances, poseFromInstances, setInstancePoint } from './instances.ts';
import { readSkeleton, readTrackNames, readVideos } from './metadata.ts';
import { readColumns } from './tables.ts';

const NEWEST_FORMAT = 3;
const PLACED_BY_HAND = 0;

const isIndex = (value: number, length: number) => Number.isInteger(value) && value >= 0 && value < length;

function checkFormat(root: Hdf5Group): void {
  const metadata = root.group('metadata')!;
  const format = metadata.numberAttribute('format_id') ?? 1;
  const needs = metadata.attribute('required_features')?.filter((feature) => feature !== '' && feature !== '[]') ?? [];
  if (Math.floor(format) <= NEWEST_FORMAT && needs.length === 0) return;
  throw fileError(
    root.fileName,
    'it was written by a newer SLEAP than Boutline can read. Export it from SLEAP as an analysis file.',
  );
}

function readInstanceTable(root: Hdf5Group) {
  const columns = ['instance_type', 'skeleton', 'track', 'from_predicted', 'point_id_start', 'point_id_end'];
  const [type, skeleton, track, fromPredicted, start, end] = readColumns(root, 'instances', columns, Float64Array);
  return { type, skeleton, track, fromPredicted, start, end };
}

type InstanceTable = ReturnType<typeof readInstanceTable>;

/** The frame and the video of each row of the instance table, or -1 for a row that no frame holds. */
function placeInstances(root: Hdf5Group, count: number) {
  const [videos, frames, starts, ends] = readColumns(
    root,
    'frames',
    ['video', 'frame_idx', 'instance_id_start', 'instance_id_end'],
    Float64Array,
  );
  const frameOf = new Float64Array(count).fill(-1);
  const videoOf = new Float64Array(count).fill(-1);
  const lengths = new Map<number, number>();
  frames.forEach((frame, row) => {
    if (!isIndex(frame, Infinity) || !isIndex(starts[row], ends[row] + 1) || !isIndex(ends[row], count + 1))
      throw root.invalid('lists frames that do not fit its instances');
    for (let instance = starts[row]; instance < ends[row]; instance++) {
      if (frameOf[instance] >= 0) throw root.invalid('lists one instance in two frames');
      [frameOf[instance], videoOf[instance]] = [frame, videos[row]];
    }
    lengths.set(videos[row], Math.max(lengths.get(videos[row]) ?? 0, frame + 1));
  });
  return { frameOf, videoOf, lengths };
}

function copyPoints(root: Hdf5Group, table: InstanceTable, rows: number[], instances: FileInstances): void {
  for (const manual of [1, 0]) {
    if (!instances.manual.includes(manual)) continue;
    const columns = ['x', 'y', 'visible', ...(manual ? [] : ['score'])];
    const [x, y, visible, score] = readColumns(root, manual ? 'points' : 'pred_points', columns, Float32Array);
    rows.forEach((row, instance) => {
      if (instances.manual[instance] !== manual) return;
      const [start, end] = [table.start[row], table.end[row]];
      if (!isIndex(start, end + 1) || !isIndex(end, x.length + 1) || end - start > instances.keypoints)
        throw root.invalid('has instances that do not fit its points');
      for (let at = start; at < end; at++)
        if (visible[at]) setInstancePoint(instances, instance, at - start, x[at], y[at], manual ? NaN : score[at]);
    });
  }
}

export function readSleapLabels(root: Hdf5Group, options: PoseReadOptions): Omit<PoseFile, 'format'> {
  checkFormat(root);
  const table = readInstanceTable(root);
  const { frameOf, videoOf, lengths } = placeInstances(root, table.type.length);
  const videos = readVideos(root);
  const withPoses = new Set(videoOf);
  const choice = chooseVideo(
    root.fileName,
    videos.map(({ path }) => path),
    options.video,
    Math.max(
      0,
      videos.findIndex((_, index) => withPoses.has(index)),
    ),
  );
  // Old files number their only video by its place in the project that they came from.
  const videoId = videos.length <= 1 && lengths.size === 1 ? [...lengths.keys()][0] : choice.index;
  const ofVideo = [...videoOf.keys()].filter((row) => videoOf[row] === videoId);
  const skeleton = table.skeleton[ofVideo[0]] ?? 0;
  const rows = ofVideo.filter((row) => table.skeleton[row] === skeleton);
  const { keypoints, edges } = readSkeleton(root, skeleton);
  const { shape: [length = 0, height, width] = [], fps } = videos[choice.index] ?? {};
  const shape: PoseShape = { frames: Math.max(length, lengths.get(videoId) ?? 0), dimensions: 2, keypoints };

  // A file's tracks are shared by its videos, and most belong to one of them only.
  const allTracks = readTrackNames(root);
  const used = new Set(rows.map((row) => table.track[row]));
  const tracks = [...allTracks.keys()].filter((track) => videos.length <= 1 || used.has(track));
  const animalOfTrack = new Map([[-1, -1], ...tracks.map((track, animal): [number, number] => [track, animal])]);
  if ([...used].some((track) => !animalOfTrack.has(track)))
    throw root.invalid('has instances on tracks that it does not list');

  const instances = allocateInstances(root.fileName, shape, rows.length);
  const corrections = new Map(
    rows.filter((row) => table.type[row] === PLACED_BY_HAND).map((row) => [table.fromPredicted[row], row]),
  );
  rows.forEach((row, instance) => {
    instances.frames[instance] = frameOf[row];
    instances.tracks[instance] = animalOfTrack.get(table.track[row])!;
    instances.manual[instance] = Number(table.type[row] === PLACED_BY_HAND);
    instances.replaced[instance] = Number(
      !instances.manual[instance] && frameOf[corrections.get(row) ?? -1] === frameOf[row],
    );
  });
  copyPoints(root, table, rows, instances);

  const read = poseFromInstances(
    root.fileName,
    shape,
    instances,
    tracks.map((track) => allTracks[track]),
    options.links,
  );
  const notices = [...choice.notices, ...read.notices];
  if (rows.length < ofVideo.length)
    notices.push('The file has several skeletons. Only the instances of the first are read.');
  if (root.dataset('video_crops'))
    notices.push('SLEAP cropped a video of this file, so its poses may be offset from the whole picture.');
  return {
    ...read,
    ...choice.listing,
    pose: { ...read.pose, edges },
    notices,
    ...(fps && { fps }),
    ...(width && height && { imageSize: { width, height } }),
  };
}
