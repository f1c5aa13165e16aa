import { copyFile, mkdir, open, rename, rm, stat, statfs } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Group } from 'h5wasm';
import { fileError, isCancellation, isInputError } from '../../core/errors.ts';
import { temporaryName } from '../../storage/paths.ts';
import { explainSystemError } from '../../storage/system-errors.node.ts';
import { Hdf5Writer } from '../hdf5/write.ts';

interface Growth {
  /** Whether to add to the file that is there, rather than replace it. */
  append: boolean;
  /** About how much will be written. */
  bytes: number;
}

type Build = (root: Hdf5Writer, features: Hdf5Writer) => Promise<void>;

async function checkRoom(path: string, { append, bytes }: Growth): Promise<void> {
  const needed = bytes + (append ? (await stat(path)).size : 0);
  // Some network drives cannot say, or say that they have no size.
  const disk = await statfs(dirname(path)).catch(() => null);
  if (!disk || disk.blocks === 0 || needed <= disk.bavail * disk.bsize) return;
  const gigabytes = (count: number) => `${(count / 2 ** 30).toFixed(1)} GB`;
  throw fileError(
    path,
    `it needs about ${gigabytes(needed)}, and the disk has ${gigabytes(disk.bavail * disk.bsize)} free. ` +
      'Make room, or ask for fewer window sizes.',
  );
}

async function buildAt(path: string, append: boolean, build: Build): Promise<void> {
  // This build of the library works on the disk itself, so the file need not fit in memory.
  const library = await import('h5wasm/node');
  (await library.ready).activate_throwing_error_handler();
  const file = new library.File(path, append ? 'a' : 'w');
  try {
    const features = append ? (file.get('features') as Group) : file.create_group('features');
    await build(new Hdf5Writer(file), new Hdf5Writer(features));
  } finally {
    file.close();
  }
}

/** Writes a `features.h5` of any size. The new file appears whole, or the old one stays. */
export async function writeFeatureFile(path: string, growth: Growth, build: Build): Promise<void> {
  const temporary = resolve(join(dirname(path), temporaryName()));
  try {
    await mkdir(dirname(path), { recursive: true });
    await checkRoom(path, growth);
    // Made here first, so that a folder that cannot be written to gets the system's reason, not the library's.
    if (growth.append) await copyFile(path, temporary);
    const handle = await open(temporary, 'a');
    try {
      await buildAt(temporary, growth.append, build);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    if (isInputError(error) || isCancellation(error)) throw error;
    const explained = explainSystemError(path, error);
    throw explained === error
      ? fileError(path, 'it could not be written. Check that the disk has room.', error)
      : explained;
  }
}
