import type { ByteSource } from '../../core/bytes.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import { readHdf5 } from '../hdf5/read.ts';

export interface Outline {
  /** x, y, x, y and so on, in pixels. */
  points: Int32Array;
  /** False for a hole in another outline. */
  outer: boolean;
}

/** Outlines are padded to one length with -1. */
function unpadded(values: ArrayLike<number>, start: number, vertices: number): Int32Array {
  const points: number[] = [];
  for (let at = start; at < start + 2 * vertices; at += 2)
    if (values[at] !== -1 || values[at + 1] !== -1) points.push(values[at], values[at + 1]);
  return Int32Array.from(points);
}

/** One animal's outlines in each frame of `range` that the file has. All of them at once can take gigabytes. */
export function readJabsSegmentation(source: ByteSource, animal: number, range: Interval): Promise<Outline[][]> {
  return readHdf5(source, (root) => {
    const data = root.requireDataset('poseest/seg_data').expectShape(null, null, null, null, 2);
    const [frames, slots, room, vertices] = data.shape;
    const identities = root.requireDataset('poseest/longterm_seg_id').expectShape(frames, slots);
    const flags = root.dataset('poseest/seg_external_flag')?.expectShape(frames, slots, room);
    return data.blocks().flatMap(([from, to]) => {
      const rows = [Math.max(from, range.start), Math.min(to, range.end)] as const;
      if (rows[0] >= rows[1]) return [];
      const [values, ids, outer] = [data.numbers(rows), identities.numbers(rows), flags?.numbers(rows)];
      return Array.from({ length: rows[1] - rows[0] }, (_, row) => {
        const slot = ids.subarray(row * slots, (row + 1) * slots).lastIndexOf(animal + 1);
        const first = (row * slots + slot) * room;
        return Array.from({ length: slot < 0 ? 0 : room }, (_, i) => ({
          points: unpadded(values, (first + i) * vertices * 2, vertices),
          outer: outer?.[first + i] !== 0,
        })).filter((outline) => outline.points.length > 0);
      });
    });
  });
}
