import { sameBytes } from '../core/bytes.ts';
import { explainBrowserError, hasName } from './browser-errors.ts';
import { ChangedOnDiskError, type Folder, type FolderEntry } from './folder.ts';
import { bytesOf, handleSource, isStaleFile } from './handle-source.ts';
import { createFile, rewriteFile, unfinishedMarker } from './handle-write.ts';
import { isTemporaryName, splitFilePath, splitPath } from './paths.ts';
import { storageError } from './problems.ts';

/**
 * A folder of the File System Access API: one that the user picked or dropped, or one in the browser's own storage.
 * `likely` names directories that it probably holds.
 */
export function handleFolder(root: FileSystemDirectoryHandle, likely: readonly string[] = []): Folder {
  const rootExists = existenceProbe(root, likely);

  async function explained<T>(path: string, action: () => Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (error) {
      const gone = hasName(error, 'NotFoundError') && !(await rootExists().catch(() => true));
      throw gone ? storageError(path || root.name, 'folderGone', error) : explainBrowserError(path || root.name, error);
    }
  }

  /** Null if something on the way is missing, unless that is the root. */
  async function ifPresent<T>(action: () => Promise<T>): Promise<T | null> {
    try {
      return await action();
    } catch (error) {
      if (hasName(error, 'TypeMismatchError') || (hasName(error, 'NotFoundError') && (await rootExists()))) return null;
      throw error;
    }
  }

  async function directoryAt(names: string[], create = false): Promise<FileSystemDirectoryHandle> {
    let directory = root;
    for (const name of names) directory = await directory.getDirectoryHandle(name, { create });
    return directory;
  }

  async function find(path: string) {
    if (path === '') return null;
    const { directories, name } = splitFilePath(path);
    return ifPresent(async () => {
      const parent = await directoryAt(directories);
      const handle = await parent.getFileHandle(name);
      const file = await handle.getFile();
      const unfinished = file.size === 0 && (await ifPresent(() => parent.getFileHandle(unfinishedMarker(name))));
      return unfinished ? null : { parent, handle, file };
    });
  }

  async function read(path: string): Promise<Uint8Array | null> {
    const found = await find(path);
    if (!found) return null;
    const bytes = await bytesOf(found.file);
    // The browser can miss a replacement in mid-read, and return the new bytes cut to the old length.
    const after = await found.handle.getFile();
    if (after.size === bytes.length && after.lastModified === found.file.lastModified) return bytes;
    throw new DOMException('The file changed while it was read.', 'NotReadableError');
  }

  async function open(path: string) {
    const found = await find(path);
    if (!found) throw storageError(path, 'missing');
    return handleSource(path, found.file, () => explained(path, async () => (await find(path))?.file ?? null));
  }

  async function list(path: string): Promise<FolderEntry[]> {
    const all = new Map<string, FolderEntry>();
    for await (const { name, kind } of (await directoryAt(splitPath(path))).values()) all.set(name, { name, kind });
    if (path === '') witness = all.values().next().value;
    const entries: FolderEntry[] = [];
    for (const [name, entry] of all) {
      const unfinished = all.has(unfinishedMarker(name)) && !(await find(path ? `${path}/${name}` : name));
      if (!unfinished && !isTemporaryName(name)) entries.push(entry);
    }
    return entries;
  }

  async function write(path: string, bytes: Uint8Array, expected?: Uint8Array | null): Promise<void> {
    const { directories, name } = splitFilePath(path);
    const check = async () => {
      if (expected === undefined) return;
      const unchanged = await read(path).then(
        (current) => sameBytes(current, expected),
        (error: unknown) => (hasName(error, 'NotReadableError') ? false : Promise.reject(error)),
      );
      if (!unchanged) throw new ChangedOnDiskError(path);
    };
    const found = await find(path);
    if (found) return rewriteFile(found.handle, bytes, check);
    const parent = await directoryAt(directories, true).catch((error: unknown) => {
      throw hasName(error, 'TypeMismatchError') ? storageError(path, 'notAFolder', error) : error;
    });
    if (await ifPresent(() => parent.getDirectoryHandle(name))) throw storageError(path, 'notAFile');
    await createFile(parent, name, bytes, check);
  }

  async function remove(path: string): Promise<void> {
    const found = await find(path);
    if (found) await ifPresent(() => found.parent.removeEntry(found.handle.name));
  }

  /** Waits for our own writers, and tries again if another program replaced the file meanwhile. */
  function reading<T>(path: string, action: (path: string) => Promise<T>): Promise<T> {
    const attempt = (triesLeft: number): Promise<T> =>
      action(path).catch((error: unknown) =>
        triesLeft > 0 && isStaleFile(error) ? attempt(triesLeft - 1) : Promise.reject(error),
      );
    return explained(path, () => locked(path, () => attempt(3), 'shared'));
  }

  return {
    name: root.name,
    list: (directory) => explained(directory, async () => (await ifPresent(() => list(directory))) ?? []),
    stat: (path) =>
      explained(path, async () => {
        const found = await find(path);
        return found && { size: found.file.size, modified: found.file.lastModified };
      }),
    read: (path) => reading(path, read),
    open: (path) => reading(path, open),
    write: (path, bytes, options) => explained(path, () => locked(path, () => write(path, bytes, options?.expected))),
    remove: (path) => explained(path, () => locked(path, () => remove(path))),
  };
}

/** Excludes other tabs and workers. A handle does not tell where it points, so the lock goes by the file's name alone. */
async function locked<T>(path: string, action: () => Promise<T>, mode: LockMode = 'exclusive'): Promise<T> {
  const name = splitPath(path).at(-1) ?? '';
  return await navigator.locks.request(`boutline-file:${name.normalize().toLowerCase()}`, { mode }, action);
}

type Witness = Pick<FileSystemHandle, 'name' | 'kind'>;

/** Only a guess, so it is shared: a worker opens the same folder anew for each call. */
let witness: Witness | undefined;

/**
 * A missing file and a missing folder raise the same error, and only a listing tells them apart. That is slow in a
 * large folder, so likely entries are tried first: as long as one is there, so is the folder.
 */
function existenceProbe(root: FileSystemDirectoryHandle, likely: readonly string[]): () => Promise<boolean> {
  const directories = likely.map((name): Witness => ({ name, kind: 'directory' }));
  let running: Promise<boolean> | undefined;

  async function probe(): Promise<boolean> {
    for (const { name, kind } of witness ? [witness, ...directories] : directories) {
      const lookUp = kind === 'file' ? root.getFileHandle(name) : root.getDirectoryHandle(name);
      if (await lookUp.catch(() => null)) return true;
    }
    try {
      witness = (await root.values().next()).value as FileSystemHandle | undefined;
      return true;
    } catch (error) {
      if (hasName(error, 'NotFoundError', 'TypeMismatchError')) return false;
      throw error;
    }
  }

  return () => (running ??= probe().finally(() => (running = undefined)));
}
