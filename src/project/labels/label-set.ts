import { placesOf } from '../../storage/folder-view.ts';
import type { Folder, Mount } from '../../storage/folder.ts';

/** Names the annotator whose set this is. The project's own labels have no such file. */
export const SET_OWNER = 'boutline/annotator.json';

/** Where the label store writes, and what each place is called within a set. */
const PLACES = [
  ['jabs/annotations', 'annotations'],
  ['boutline/labels', 'labels'],
  ['boutline/history', 'history'],
  ['boutline/damaged', 'damaged'],
  [SET_OWNER, 'annotator.json'],
];

export const labelMounts = (directory: string): Mount[] =>
  PLACES.map(([path, name]) => ({ path, to: `${directory}/${name}` }));

/**
 * The project's folder with another set of labels, kept in `directory`, in place of its own. All that reads or saves
 * labels works on it unchanged. Videos, poses, settings and identity swaps are the project's.
 */
export function labelSet(folder: Folder, directory: string): Folder {
  const mounts = labelMounts(directory);
  const moved = (path: string) => placesOf(mounts, path).write ?? path;
  return {
    name: folder.name,
    list: (path) => folder.list(moved(path)),
    stat: (path) => folder.stat(moved(path)),
    read: (path) => folder.read(moved(path)),
    open: (path) => folder.open(moved(path)),
    write: (path, bytes, options) => folder.write(moved(path), bytes, options),
    remove: (path) => folder.remove(moved(path)),
  };
}
