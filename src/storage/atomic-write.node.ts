import { access, constants, mkdir, open, readlink, realpath, rename, stat, unlink } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileError } from '../core/errors.ts';
import { temporaryName } from './paths.ts';
import { storageError } from './problems.ts';
import { explainSystemError, hasCode, nullIfAbsent } from './system-errors.node.ts';

/** A file's bytes or, where they are too many to hold, what writes them. */
type Content = Uint8Array | ((file: FileHandle) => Promise<void>);

/** For a command's output: makes missing directories, and the file appears whole or not at all. */
export async function writeFileAtomic(path: string, content: Content): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await replaceFile(await followLinks(path), content, { name: path });
  } catch (error) {
    throw hasCode(error, 'EEXIST') ? storageError(path, 'notAFolder', error) : explainSystemError(path, error);
  }
}

/** Like realpath, but the end of the path, or of a link on the way, need not exist yet. */
export async function followLinks(path: string, linksLeft = 40): Promise<string> {
  const real = await realpath(path).catch(nullIfAbsent);
  if (real !== null || dirname(path) === path) return real ?? path;
  const directory = await followLinks(dirname(path), linksLeft);
  const file = join(directory, basename(path));
  const target = await readlink(file).catch(() => null);
  if (target === null) return file;
  if (linksLeft === 0) throw Object.assign(new Error('too many symbolic links'), { code: 'ELOOP' });
  return followLinks(resolve(directory, target), linksLeft - 1);
}

interface ReplaceOptions {
  /** What messages call the file. */
  name: string;
  /** Runs when the new bytes are on disk, as the last step before they take the name. Throw to keep the old file. */
  beforeRename?: () => Promise<void>;
}

/** `path` has no links in it, and its directory exists. */
export async function replaceFile(path: string, content: Content, options: ReplaceOptions): Promise<void> {
  const old = await stat(path).catch(nullIfAbsent);
  if (old?.isDirectory()) throw storageError(options.name, 'notAFile');
  if (old && !old.isFile()) throw fileError(options.name, 'this is a pipe or a device. Name a file instead.');
  // A rename would replace even a file that its owner has made read-only.
  if (old) await access(path, constants.W_OK);

  const temporary = join(dirname(path), temporaryName());
  try {
    const file = await open(temporary, 'wx');
    try {
      if (old) {
        // Keeps a file on a shared drive open to colleagues, as far as we are allowed and the drive has owners.
        await file.chown(process.getuid?.() === 0 ? old.uid : -1, old.gid).catch(ignoreUnsupported);
        await file.chmod(old.mode & 0o7777).catch(ignoreUnsupported);
      }
      await (typeof content === 'function' ? content(file) : file.writeFile(content));
      await file.sync();
    } finally {
      await file.close();
    }
    await options.beforeRename?.();
    await renamePatiently(temporary, path);
  } catch (error) {
    // The first failure is the one to report, and listings hide a leftover.
    await unlink(temporary).catch(() => {});
    throw error;
  }
  await syncDirectory(dirname(path));
}

/** Makes a new or changed name survive a power cut. */
export async function syncDirectory(path: string): Promise<void> {
  const directory = await open(path, 'r').catch(ignoreUnsupported);
  try {
    await directory?.sync().catch(ignoreUnsupported);
  } finally {
    await directory?.close();
  }
}

/** Windows and many network drives have no owners or modes, and cannot sync a directory. */
function ignoreUnsupported(error: unknown): undefined {
  if (!hasCode(error, 'EPERM', 'EACCES', 'EINVAL', 'EISDIR', 'ENOTSUP', 'ENOSYS')) throw error;
}

/** On Windows a rename fails while a virus scanner or a reader has the file open. */
async function renamePatiently(from: string, to: string): Promise<void> {
  for (let wait = 10; ; wait *= 2) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (process.platform !== 'win32' || wait > 1000 || !hasCode(error, 'EPERM', 'EACCES', 'EBUSY')) throw error;
      await sleep(wait);
    }
  }
}
