import { sameBytes } from '../core/bytes.ts';
import { ChangedOnDiskError, type Folder } from './folder.ts';
import { memoryFolder } from './memory-folder.ts';

/** Reads as `base` does, but what is written stays in memory. Only such files can be removed. */
export function scratchFolder(base: Folder): Folder {
  const written = memoryFolder(base.name);
  const read = async (path: string) => (await written.read(path)) ?? base.read(path);
  return {
    name: base.name,
    async list(directory) {
      const entries = [...(await base.list(directory)), ...(await written.list(directory))];
      return [...new Map(entries.map((entry) => [entry.name, entry])).values()];
    },
    stat: async (path) => (await written.stat(path)) ?? base.stat(path),
    read,
    open: async (path) => ((await written.stat(path)) ? written : base).open(path),
    async write(path, bytes, { expected } = {}) {
      if (expected !== undefined && !sameBytes(await read(path), expected)) throw new ChangedOnDiskError(path);
      await written.write(path, bytes);
    },
    remove: (path) => written.remove(path),
  };
}
