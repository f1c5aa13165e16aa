import { memorySource, sameBytes } from '../core/bytes.ts';
import { ChangedOnDiskError, type Folder } from './folder.ts';
import { isTemporaryName, splitFilePath, splitPath } from './paths.ts';
import { storageError } from './problems.ts';

interface MemoryFile {
  bytes: Uint8Array;
  modified: number;
}

type Directory = Map<string, MemoryFile | Directory>;

/** A folder that lives only in memory. Bytes are copied in and out, as a disk would. */
export function memoryFolder(name = 'memory'): Folder {
  const root: Directory = new Map();
  let lastModified = 0;

  function find(names: string[]): MemoryFile | Directory | undefined {
    let found: MemoryFile | Directory | undefined = root;
    for (const name of names) found = found instanceof Map ? found.get(name) : undefined;
    return found;
  }

  function findFile(path: string): MemoryFile | null {
    const found = find(splitPath(path));
    return found && !(found instanceof Map) ? found : null;
  }

  return {
    name,
    async list(directory) {
      const found = find(splitPath(directory));
      if (!(found instanceof Map)) return [];
      return [...found]
        .filter(([name]) => !isTemporaryName(name))
        .map(([name, entry]) => ({ name, kind: entry instanceof Map ? 'directory' : 'file' }));
    },
    async stat(path) {
      const file = findFile(path);
      return file && { size: file.bytes.length, modified: file.modified };
    },
    async read(path) {
      return findFile(path)?.bytes.slice() ?? null;
    },
    async open(path) {
      const file = findFile(path);
      if (!file) throw storageError(path, 'missing');
      return memorySource(path, file.bytes.slice());
    },
    async write(path, bytes, { expected } = {}) {
      const { directories, name } = splitFilePath(path);
      if (expected !== undefined && !sameBytes(findFile(path)?.bytes ?? null, expected))
        throw new ChangedOnDiskError(path);
      let parent = root;
      for (const directory of directories) {
        const next: MemoryFile | Directory = parent.get(directory) ?? new Map();
        if (!(next instanceof Map)) throw storageError(path, 'notAFolder');
        parent.set(directory, next);
        parent = next;
      }
      if (parent.get(name) instanceof Map) throw storageError(path, 'notAFile');
      // Two writes within a millisecond still get different dates.
      lastModified = Math.max(Date.now(), lastModified + 1);
      parent.set(name, { bytes: new Uint8Array(bytes), modified: lastModified });
    },
    async remove(path) {
      const { directories, name } = splitFilePath(path);
      if (findFile(path)) (find(directories) as Directory).delete(name);
    },
  };
}
