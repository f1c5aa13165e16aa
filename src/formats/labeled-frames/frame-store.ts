import { fileError } from '../../core/errors.ts';
import type { Picture } from '../../core/heatmaps/network.ts';
import type { LabeledFrame } from '../../core/posenet/labeled.ts';
import type { Hdf5Dataset, Hdf5Group } from '../hdf5/nodes.ts';
import { JABS_KEYPOINTS } from '../jabs/pose-skeleton.ts';
import { checkLimit, limits } from '../limits.ts';
import { checkPictureSize, pictureOf } from './image.ts';

// The Kumar lab's HDF5 file of one mouse: <training|validation>/<name>/{frames, points}, with points as (x, y).

const PARTS = ['training', 'validation'] as const;

/** Opens the file again, so that its frames need not all be in memory. */
type Reopen = <T>(use: (root: Hdf5Group) => T) => Promise<T>;

export const isFrameStore = (root: Hdf5Group): boolean => PARTS.some((part) => root.group(part));

function layoutOf(frames: Hdf5Dataset) {
  const [, height, width, channels = 1] = frames.shape;
  if (frames.shape.length < 3 || frames.shape.length > 4 || channels > 4 || channels < 1) {
    throw frames.invalid(
      `has the shape ${frames.shape.join(' × ')} where frames × height × width × colors is expected`,
    );
  }
  checkPictureSize(frames.fileName, width, height);
  return { width, height, channels };
}

function pictureAt(frames: Hdf5Dataset, index: number): Picture {
  const values = frames.numbers([index, index + 1]);
  let highest = 0;
  for (const value of values) highest = Math.max(highest, value);
  const isShare = frames.numberType.startsWith('float') && highest <= 1;
  return pictureOf(layoutOf(frames), values, isShare ? 1 : highest > 255 ? 65535 : 255);
}

export function readFrameStore(root: Hdf5Group, reopen: Reopen): { keypoints: string[]; frames: LabeledFrame[] } {
  const groups = PARTS.flatMap((part) => (root.group(part)?.groups() ?? []).map((group) => ({ part, group })));
  if (groups.length === 0) throw fileError(root.fileName, 'it has no labeled frames under “training” or “validation”.');
  const count = groups[0].group.requireDataset('points').expectShape(null, null, 2).shape[1];
  checkLimit(root.fileName, count, limits.keypoints, 'keypoints');
  const frames = groups.flatMap(({ part, group }) => {
    const pictures = group.requireDataset('frames');
    layoutOf(pictures);
    const [length] = pictures.shape;
    checkLimit(root.fileName, length, limits.names, 'labeled frames');
    const all = Float32Array.from(group.requireDataset('points').expectShape(length, count, 2).numbers());
    const path = pictures.path.slice(1);
    return Array.from({ length }, (_, index): LabeledFrame => {
      const stored = all.subarray(2 * count * index, 2 * count * (index + 1));
      // Whole numbers have no NaN, so a point that was not placed is stored as (0, 0) or (-1, -1).
      const points = stored.map((value, i) => {
        const other = stored[i ^ 1];
        return Number.isFinite(value + other) && (value > 0 || other > 0) ? value : NaN;
      });
      return {
        name: `${part}/${group.name}/${index}`,
        group: group.name,
        part,
        instances: points.some(Number.isFinite) ? [points] : [],
        picture: () => reopen((again) => pictureAt(again.requireDataset(path), index)),
      };
    });
  });
  const numbered = Array.from({ length: count }, (_, k) => `point${k + 1}`);
  return { keypoints: count === JABS_KEYPOINTS.length ? [...JABS_KEYPOINTS] : numbered, frames };
}
