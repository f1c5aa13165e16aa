import type { Folder, FolderEntry } from '../../storage/folder.ts';
import { directoryOf, paths } from '../paths.ts';
import { pairsPath } from '../predictions/paths.ts';

/** Every recording may have a file in each of these, and in many projects none has. */
const OFTEN_EMPTY = [paths.annotations, paths.extraLabels, paths.swaps, pairsPath].map((of) => directoryOf(of('')));

/**
 * The folder for one pass through the recordings. Each of them looks through the same directories, and for a dozen
 * files that are mostly not there, and in a browser every look is a round trip. So a directory is listed once, and
 * what was missing is taken to stay so until it is written through this folder.
 */
export function forOnePass(folder: Folder): Folder {
  const lists = new Map<string, Promise<FolderEntry[]>>();
  const [missing, written] = [new Set<string>(), new Set<string>()];

  function list(directory: string): Promise<FolderEntry[]> {
    const entries = lists.get(directory) ?? folder.list(directory);
    lists.set(directory, entries);
    return entries;
  }

  async function isMissing(path: string): Promise<boolean> {
    if (written.has(path)) return false;
    const directory = OFTEN_EMPTY.find((one) => path.startsWith(one));
    // A directory that cannot be listed may still give its files.
    const entries = directory ? await list(directory.slice(0, -1)).catch(() => undefined) : undefined;
    return missing.has(path) || entries?.length === 0;
  }

  async function look<T>(path: string, find: () => Promise<T | null>): Promise<T | null> {
    const found = (await isMissing(path)) ? null : await find();
    if (found === null) missing.add(path);
    return found;
  }

  return {
    ...folder,
    list,
    stat: (path) => look(path, () => folder.stat(path)),
    read: (path) => look(path, () => folder.read(path)),
    write(path, bytes, options) {
      written.add(path);
      return folder.write(path, bytes, options);
    },
  };
}
