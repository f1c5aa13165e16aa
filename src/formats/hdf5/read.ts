import type { ByteSource } from '../../core/bytes.ts';
import { fileError, isCancellation, isInputError, messageOf } from '../../core/errors.ts';
import { describeContent } from '../text/content.ts';
import { Hdf5Group } from './nodes.ts';
import { guarded, loadRuntime, mountSource } from './runtime.ts';
import { isHdf5 } from './signature.ts';

async function requireHdf5(source: ByteSource): Promise<void> {
  if (await isHdf5(source)) return;
  const content = describeContent(await source.read(0, 512)) ?? 'text';
  throw fileError(source.name, `it is ${content}, not an HDF5 file. Copy it again, or choose another file.`);
}

/** Turns whatever the library throws into a message for the user. */
function hdf5Error(file: string, error: unknown): unknown {
  if (isInputError(error) || isCancellation(error)) return error;
  const state = messageOf(error).includes('truncated file') ? 'is cut short' : 'is damaged';
  return fileError(file, `this HDF5 file ${state}. Copy it again, or export it anew.`, error);
}

/** Opens an HDF5 file for the duration of `use`, which must not wait. Every failure is an error that names the file. */
export async function readHdf5<T>(source: ByteSource, use: (root: Hdf5Group) => T): Promise<T> {
  await requireHdf5(source);
  const runtime = await loadRuntime();
  const failures: unknown[] = [];
  const path = mountSource(runtime, source, (error) => failures.push(error));
  let result: T | undefined;
  try {
    result = guarded(runtime, path, () => {
      const file = new runtime.library.File(path, 'r');
      try {
        return use(new Hdf5Group({ ...runtime, id: file.file_id, name: source.name }, '/'));
      } finally {
        file.close();
      }
    });
  } catch (error) {
    if (failures.length === 0) throw hdf5Error(source.name, error);
  } finally {
    runtime.module.FS.unlink(path);
  }
  if (failures.length === 0) return result as T;
  throw fileError(source.name, `it could not be read (${messageOf(failures[0])}). Open it again.`, failures[0]);
}
