import type { FoundObjects } from '../../core/heatmaps/arrangements.ts';
import { eachRun } from '../../core/heatmaps/masks.ts';
import { writeHdf5 } from '../hdf5/write.ts';

export const OBJECTS_SUFFIX = '_obj_seg.h5';

/** A mask of 0 and 1 for each object of each arrangement. `end_frame` is the last frame, as in JABS's other files. */
export function writeObjects({ width, height, arrangements }: FoundObjects): Promise<Uint8Array> {
  return writeHdf5((root) => {
    const group = root.group('objectsegs');
    arrangements.forEach(({ start, end, objects }, index) => {
      const values = new Uint8Array(objects.length * height * width);
      objects.forEach((object, layer) => {
        const mask = values.subarray(layer * height * width);
        eachRun(object, width, (from, to) => mask.fill(1, from, to));
      });
      group
        .dataset(`arrangement_${index}`, { type: 'uint8', values, shape: [objects.length, height, width] }, { gzip: 4 })
        .attribute('start_frame', { type: 'int64', values: start })
        .attribute('end_frame', { type: 'int64', values: end - 1 });
    });
  });
}
