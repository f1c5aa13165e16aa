import { stat } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { paths } from '../../project/paths.ts';
import { openProject, type Project } from '../../project/project.ts';
import { scanFolder } from '../../project/scan.ts';
import type { Folder } from '../../storage/folder.ts';
import { isWithin, nodeFolder } from '../../storage/node-folder.node.ts';

export interface Place {
  root: string;
  project: Project;
  /** The file's path in the project. */
  path: string;
  /** False for a folder that only stands in for a project. */
  exists: boolean;
}

async function rootAround(path: string): Promise<string | undefined> {
  for (let root = dirname(path), below = path; root !== below; below = root, root = dirname(root)) {
    for (const mark of [paths.settings, paths.jabsProject]) {
      if (await stat(join(root, mark)).catch(() => null)) return root;
    }
  }
  return undefined;
}

/** The folder of a lone file may be someone's home, which would take minutes to search. */
const withoutSubfolders = (folder: Folder): Folder => ({
  ...folder,
  list: async (directory) => (await folder.list(directory)).filter(({ kind }) => kind === 'file'),
});

/** Finds the project that a file lies in: the nearest above it, or else `top`, or else its own folder. Each is opened once. */
export function projectFinder(top?: string): (file: string) => Promise<Place> {
  const projects = new Map<string, Promise<Project>>();
  return async (file) => {
    const path = resolve(file);
    const found = await rootAround(path);
    const whole = found ?? (top !== undefined && isWithin(resolve(top), path) ? resolve(top) : undefined);
    const root = whole ?? dirname(path);
    const open = async (folder = nodeFolder(root)) =>
      openProject(folder, 'read', await scanFolder(whole ? folder : withoutSubfolders(folder)));
    const key = `${whole ? 'all' : 'top'} ${root}`;
    if (!projects.has(key)) projects.set(key, open());
    const project = await projects.get(key)!;
    return { root, project, path: relative(root, path).replaceAll(sep, '/'), exists: found !== undefined };
  };
}
