import { readdir, realpath } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { isWithin } from '../../storage/node-folder.node.ts';

// This is only for a notice at start-up, which must not wait for a walk through a whole drive.
const patienceMs = 1000;

/** The symbolic links under `root`, a real path, that lead out of it; the shallowest first. */
export async function findOutsideLinks(root: string): Promise<string[]> {
  const deadline = performance.now() + patienceMs;
  const links: string[] = [];
  const directories = [root];
  for (const directory of directories) {
    for (const entry of await readdir(directory, { withFileTypes: true }).catch(() => [])) {
      const path = join(directory, entry.name);
      if (entry.name.startsWith('.')) continue;
      if (entry.isDirectory()) directories.push(path);
      if (entry.isSymbolicLink() && !isWithin(root, await realpath(path).catch(() => path)))
        links.push(relative(root, path));
    }
    if (performance.now() > deadline) break;
  }
  return links;
}
