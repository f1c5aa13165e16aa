import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/**
 * Where each listed image is, or undefined. Labels travel between computers, so the folders that all the paths start
 * with may be dropped; those in which they differ never are, since frames of different videos share their names.
 */
export function findImages(paths: string[], labelsFile: string, imagesFolder?: string): (string | undefined)[] {
  const names = paths.map((path) => path.split('/'));
  const here = dirname(labelsFile);
  // DeepLabCut's paths start at its project, two or three folders above its tables.
  const above = [1, 2, 3].map((levels) => join(here, '../'.repeat(levels)));
  let best: (string | undefined)[] = paths.map(() => undefined);
  const count = (found: typeof best) => found.filter(Boolean).length;
  for (let dropped = 0; count(best) < paths.length; dropped++) {
    const hasFolders = names.every(({ length }) => length > dropped + 1);
    const roots = imagesFolder ? [imagesFolder] : [here, join(here, 'images'), ...(hasFolders ? above : [])];
    for (const root of roots) {
      const found = names
        .map((parts) => parts.slice(dropped).join('/'))
        .map((path) => (path.startsWith('/') && !imagesFolder ? resolve(path) : join(root, path)))
        .map((path) => (existsSync(path) ? path : undefined));
      if (count(found) > count(best)) best = found;
    }
    if (!hasFolders || names.some((parts) => parts[dropped] !== names[0][dropped])) break;
  }
  return best;
}
