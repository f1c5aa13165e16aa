import { sameBytes } from '../core/bytes.ts';
import { InputError } from '../core/errors.ts';
import { ChangedOnDiskError, type Folder, type FolderView, type Mount } from './folder.ts';
import { storageError } from './problems.ts';

const isWithin = (path: string, place: string) => path === place || path.startsWith(`${place}/`);

/** Where a path is looked for, in order, and where it may be written. */
export function placesOf(mounts: readonly Mount[], path: string): { read: string[]; write?: string } {
  const mount = mounts.find((one) => isWithin(path, one.path));
  if (!mount) return { read: [path] };
  const write = mount.to === undefined ? undefined : mount.to + path.slice(mount.path.length);
  return { read: [...(write === undefined ? [] : [write]), ...(mount.showsOriginal ? [path] : [])], write };
}

/** The folder as a view has it. Nothing outside the view's own places can be written through it. */
export function viewOf(folder: Folder, { mounts, refusal }: FolderView): Folder {
  async function first<T>(path: string, look: (path: string) => Promise<T | null>): Promise<T | null> {
    for (const place of placesOf(mounts, path).read) {
      const found = await look(place);
      if (found !== null) return found;
    }
    return null;
  }

  function writable(path: string): { read: string[]; write: string } {
    const { read, write } = placesOf(mounts, path);
    if (write === undefined) throw new InputError(refusal);
    return { read, write };
  }

  return {
    name: folder.name,
    async list(directory) {
      const lists = await Promise.all(placesOf(mounts, directory).read.map((place) => folder.list(place)));
      return [...new Map(lists.flat().map((entry) => [entry.name, entry])).values()];
    },
    stat: (path) => first(path, (place) => folder.stat(place)),
    read: (path) => first(path, (place) => folder.read(place)),
    async open(path) {
      const { read } = placesOf(mounts, path);
      if (read.length === 0) throw storageError(path, 'missing');
      return folder.open(read.length > 1 && !(await folder.stat(read[0])) ? read[1] : read[0]);
    },
    async write(path, bytes, options) {
      const { read, write } = writable(path);
      const expected = options?.expected;
      if (read.length === 1 || expected === undefined || (await folder.stat(write))) {
        return folder.write(write, bytes, options);
      }
      // This is the first copy, so what the writer has read is the original.
      if (!sameBytes(expected, await folder.read(path))) throw new ChangedOnDiskError(path);
      await folder.write(write, bytes, { expected: null });
    },
    checkWritable: async (path) => {
      const { write } = writable(path);
      await folder.checkWritable?.(write);
    },
    remove: async (path) => folder.remove(writable(path).write),
  };
}
