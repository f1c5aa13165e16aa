import type { Group } from 'h5wasm';
import { type ByteSource, memorySource } from '../../core/bytes.ts';
import { fileError, messageOf } from '../../core/errors.ts';
import { readHdf5 } from '../hdf5/read.ts';
import { guarded, loadRuntime, scratchPath } from '../hdf5/runtime.ts';
import { readJabsOutline } from '../jabs/pose.ts';

export interface StoredScale {
  cmPerPixel?: number;
  /** `corner_detection`, `manually_set` or `default_alignment`. */
  source?: string;
}

/** The scale in a JABS pose file. Any other file is refused. */
export function readStoredScale(source: ByteSource): Promise<StoredScale> {
  return readHdf5(source, (root) => {
    const group = root.group('poseest');
    if (!group) throw fileError(source.name, 'it is not a JABS pose file, and has no place for a scale.');
    readJabsOutline(root);
    return { cmPerPixel: group.numberAttribute('cm_per_pixel'), source: group.textAttribute('cm_per_pixel_source') };
  });
}

/** A copy of a JABS pose file with this scale. The copy is edited, not rebuilt, so all else in it stays as it is. */
export async function withCornerScale(bytes: Uint8Array, name: string, cmPerPixel: number): Promise<Uint8Array> {
  const runtime = await loadRuntime();
  const { library, module } = runtime;
  const path = scratchPath();
  let edited: Uint8Array;
  module.FS.writeFile(path, bytes);
  try {
    guarded(runtime, path, () => {
      const file = new library.File(path, 'a');
      try {
        const group = file.get('poseest') as Group;
        for (const key of ['cm_per_pixel', 'cm_per_pixel_source']) if (key in group.attrs) group.delete_attribute(key);
        group.create_attribute('cm_per_pixel', Float32Array.of(cmPerPixel), [], '<f');
        group.create_attribute('cm_per_pixel_source', ['corner_detection'], [], 'S');
      } finally {
        file.close();
      }
    });
    edited = module.FS.readFile(path);
  } catch (error) {
    throw fileError(name, `the scale could not be added (${messageOf(error).split('\n')[0]}). It is as it was.`, error);
  } finally {
    module.FS.unlink(path);
  }
  const stored = await readStoredScale(memorySource(name, edited));
  if (stored.cmPerPixel !== Math.fround(cmPerPixel)) throw fileError(name, 'the scale did not hold. It is as it was.');
  return edited;
}
