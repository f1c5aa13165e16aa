import { dirname, join, relative, sep } from 'node:path';
import { fileError } from '../../core/errors.ts';
import { followLinks } from '../../storage/atomic-write.node.ts';
import type { Folder } from '../../storage/folder.ts';
import { isWithin, nodeFolder } from '../../storage/node-folder.node.ts';
import { splitFilePath, splitPath } from '../../storage/paths.ts';
import { explainSystemError } from '../../storage/system-errors.node.ts';

const ownDirectories = ['jabs', 'boutline'];
const trainingExport = /^[^/]*_training_[^/]*\.h5$/;
const trackedPoses = /(_pose_est_v[23]\.h5|DLC_Boutline\.csv)$/;

/** What the app may add beside the user's files. */
const isExport = (path: string) => trainingExport.test(path) || trackedPoses.test(path);

/**
 * What a browser may do with the folder at `root`, a real path: read inside it, and change only what the app itself
 * writes. A path is judged by where its symbolic links lead.
 */
export function confinedFolder(root: string, readsOutside: boolean): Folder {
  const mayRead = (target: string) => readsOutside || isWithin(root, target);
  const folder = nodeFolder(root, { listsLinkTo: mayRead });
  const ownExports = new Set<string>();

  const targetOf = (path: string, place = join(root, ...splitPath(path))) =>
    followLinks(place).catch((error: unknown) => Promise.reject(explainSystemError(path, error)));

  async function readable(path: string): Promise<string> {
    if (mayRead(await targetOf(path))) return path;
    throw fileError(path, 'this is a link that leads out of the project folder. To read it, add --follow-links.');
  }

  async function requireWritable(path: string): Promise<void> {
    const { directories, name } = splitFilePath(path);
    const file = join(root, ...directories, name);
    const places = [await targetOf(path), join(await targetOf(path, dirname(file)), name)];
    if (!places.every((place) => isWithin(root, place))) {
      throw fileError(
        path,
        'a link leads out of the project folder, where nothing is changed. Replace it with a copy.',
      );
    }
    const isOwn = (place: string) => {
      const [top, ...rest] = relative(root, place).split(sep);
      return ownDirectories.includes(top) && rest.length > 0;
    };
    if ([file, ...places].every(isOwn)) return;
    if (!isExport(path) || places[0] !== file) {
      throw fileError(
        path,
        '"boutline open" changes only jabs/, boutline/, and the training and pose files that it made.',
      );
    }
    // A pose file can have such a name too: "rat_training_day1_pose_est_v6.h5".
    if (!ownExports.has(path) && (await folder.stat(path))) {
      throw fileError(
        path,
        trackedPoses.test(path)
          ? '"boutline open" leaves a pose file that was there before as it is. Move it away, or use the command line.'
          : 'a file of this name is already there, and is left as it is. Move it, or use another name.',
      );
    }
  }

  return {
    name: folder.name,
    list: async (path) => folder.list(await readable(path)),
    stat: async (path) => folder.stat(await readable(path)),
    read: async (path) => folder.read(await readable(path)),
    open: async (path) => folder.open(await readable(path)),
    checkWritable: requireWritable,
    async write(path, bytes, options) {
      await requireWritable(path);
      await folder.write(path, bytes, options);
      if (isExport(path)) ownExports.add(path);
    },
    async remove(path) {
      await requireWritable(path);
      await folder.remove(path);
      ownExports.delete(path);
    },
  };
}
