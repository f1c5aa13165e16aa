import { stat } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { settingsOf } from '../../formats/boutline/settings.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tagsOf } from '../learning/tags.ts';
import { paths } from '../paths.ts';
import { openProject, type Project, readSettings } from '../project.ts';
import type { PoseSetup } from './pose-setup.ts';

export type FileSetup = Omit<PoseSetup, 'skeletons'> & { fps?: number; tags?: ReadonlyMap<string, string> };

/** A batch asks about every file of a project, which is listed only once. */
const projects = new Map<string, Promise<Project | undefined>>();

async function openIfSetUp(root: string): Promise<Project | undefined> {
  const { settings } = await readSettings(nodeFolder(root));
  const isSetUp = settings.fps ?? settings.recordings.some((own) => own.fps ?? own.cmPerPixel ?? own.landmarks);
  return isSetUp ? openProject(nodeFolder(root), 'read') : undefined;
}

/** The rate, scale and landmarks that a pose file was given in the project that it lies in, if any. */
export async function setupAround(posePath: string): Promise<FileSetup | undefined> {
  const path = resolve(posePath);
  for (let root = dirname(path), below = path; root !== below; below = root, root = dirname(root)) {
    const found = await stat(join(root, paths.settings)).catch(() => null);
    if (!found) continue;
    const key = `${root} ${found.mtimeMs}`;
    if (!projects.has(key)) projects.set(key, openIfSetUp(root));
    const project = await projects.get(key);
    const files = project?.recordings.find(({ pose }) => pose === relative(root, path).replaceAll(sep, '/'));
    if (!project || !files || files.poseVideo) return undefined;
    const { cmPerPixel, landmarks, ...own } = settingsOf(project.settings, files.id);
    const fps = files.video ? undefined : (own.fps ?? project.settings.fps);
    const tags = tagsOf(project, files);
    return (cmPerPixel ?? landmarks ?? fps)
      ? { cmPerPixel, landmarks, fps, ...(tags.size > 0 && { tags }) }
      : undefined;
  }
  return undefined;
}
