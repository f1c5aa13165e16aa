import type { Dirent, Stats } from 'node:fs';
import { lstat, mkdir, readdir, readFile, realpath, stat, unlink } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { sameBytes } from '../core/bytes.ts';
import { fileError } from '../core/errors.ts';
import { followLinks, replaceFile, syncDirectory } from './atomic-write.node.ts';
import { openFileSource } from './file-source.node.ts';
import { ChangedOnDiskError, type Folder, type FolderEntry } from './folder.ts';
import { isTemporaryName, splitFilePath, splitPath } from './paths.ts';
import { storageError } from './problems.ts';
import { explainSystemError, hasCode, isAbsent, nullIfAbsent } from './system-errors.node.ts';

interface NodeFolderOptions {
  /** Listings leave out a symbolic link whose real target this turns down. */
  listsLinkTo?: (target: string) => boolean;
}

/** A folder on this computer, which must exist. Symbolic links are followed. */
export function nodeFolder(location: string, { listsLinkTo = () => true }: NodeFolderOptions = {}): Folder {
  const root = resolve(location);
  const name = basename(root) || root;

  async function requireRoot(path: string): Promise<void> {
    if ((await stat(root).catch(nullIfAbsent))?.isDirectory()) return;
    throw storageError(path || location, 'folderGone');
  }

  /** Runs `action` on the path's place on disk. `ifAbsent` answers for a missing file, but never for a missing root. */
  async function at<T>(path: string, action: (file: string) => Promise<T>, ifAbsent?: () => T): Promise<T> {
    const file = join(root, ...splitPath(path));
    // There, "a.mp4:b" names a hidden stream of a.mp4.
    if (process.platform === 'win32' && path.includes(':')) throw fileError(path, 'Windows allows no ":" in a name.');
    try {
      return await action(file).catch(async (error: unknown) => {
        await requireRoot(path);
        if (ifAbsent && isAbsent(error)) return ifAbsent();
        throw error;
      });
    } catch (error) {
      throw explainSystemError(path || name, error);
    }
  }

  async function describe(directory: string, entry: Dirent): Promise<FolderEntry | null> {
    let found: Dirent | Stats | null = entry;
    if (entry.isSymbolicLink()) {
      const target = await realpath(join(directory, entry.name)).catch(() => null);
      // A link to a directory above it would send a scan round in circles.
      if (target === null || !listsLinkTo(target) || (await isAbove(target, directory))) return null;
      found = await stat(target).catch(() => null);
    }
    if (found?.isDirectory()) return { name: entry.name, kind: 'directory' };
    return found?.isFile() ? { name: entry.name, kind: 'file' } : null;
  }

  async function isAbove(target: string, directory: string): Promise<boolean> {
    if (isWithin(target, await realpath(directory))) return true;
    return directory !== root && isAbove(target, dirname(directory));
  }

  async function list(directory: string): Promise<FolderEntry[]> {
    const entries = (await readdir(directory, { withFileTypes: true })).filter((entry) => !isTemporaryName(entry.name));
    return (await Promise.all(entries.map((entry) => describe(directory, entry)))).filter((entry) => entry !== null);
  }

  /** One level at a time: a recursive mkdir would bring back a project folder that was removed. */
  async function makeDirectories(names: string[]): Promise<void> {
    let parent = root;
    for (const name of names) {
      try {
        await mkdir(join(parent, name));
        await syncDirectory(parent);
      } catch (error) {
        if (!hasCode(error, 'EEXIST')) throw error;
      }
      parent = join(parent, name);
    }
  }

  return {
    name,
    list: (directory) => at(directory, list, () => []),
    stat: (path) => at(path, statFile, () => null),
    read: (path) => at(path, readRegularFile, () => null),
    open: (path) => at(path, (file) => openFileSource(file, path)),
    write: (path, bytes, { expected } = {}) =>
      at(path, (file) =>
        // The first turn keeps calls in order; the second makes one queue of all the names that a file has.
        inTurn(`name:${file}`, async () => {
          await makeDirectories(splitFilePath(path).directories);
          const target = await followLinks(file);
          const beforeRename = async () => {
            if (expected === undefined) return;
            if (!sameBytes(await readRegularFile(target).catch(nullIfAbsent), expected))
              throw new ChangedOnDiskError(path);
          };
          await inTurn(`file:${target}`, () => replaceFile(target, bytes, { name: path, beforeRename }));
        }),
      ),
    remove: (path) =>
      at(
        path,
        (file) =>
          inTurn(`name:${file}`, async () => {
            if (!(await lstat(file)).isDirectory()) await unlink(file);
          }),
        () => {},
      ),
  };
}

/** Whether `path` is `directory` or lies somewhere under it. Both are absolute. */
export function isWithin(directory: string, path: string): boolean {
  const route = relative(directory, path);
  return route.split(sep)[0] !== '..' && !isAbsolute(route);
}

async function statFile(file: string) {
  const found = await stat(file);
  return found.isFile() ? { size: found.size, modified: Math.floor(found.mtimeMs) } : null;
}

async function readRegularFile(file: string): Promise<Uint8Array | null> {
  if (!(await statFile(file))) return null;
  // A Buffer's slice() does not copy, and a small one shares its memory with others.
  const buffer = await readFile(file);
  return buffer.byteLength === buffer.buffer.byteLength ? new Uint8Array(buffer.buffer) : new Uint8Array(buffer);
}

const queues = new Map<string, Promise<unknown>>();

/** Runs the actions that share a key one after another, across all the folders of this process. */
async function inTurn(key: string, action: () => Promise<void>): Promise<void> {
  const turn = (queues.get(key) ?? Promise.resolve()).then(action, action);
  queues.set(key, turn);
  try {
    await turn;
  } finally {
    if (queues.get(key) === turn) queues.delete(key);
  }
}
