import { isInputError } from '../core/errors.ts';
import { inferEdges } from '../core/pose/skeleton.ts';
import { readDeepLabCutSkeleton } from '../formats/deeplabcut/config.ts';
import type { PoseFile } from '../formats/pose-file.ts';
import type { Folder } from '../storage/folder.ts';
import { withSource } from './files.ts';

async function configuredEdges(folder: Folder, posePath: string, file: PoseFile): Promise<[number, number][]> {
  const directories = posePath.split('/').slice(0, -1);
  for (let depth = directories.length; depth >= 0; depth--) {
    const path = [...directories.slice(0, depth), 'config.yaml'].join('/');
    if (!(await folder.stat(path))) continue;
    try {
      return await withSource(folder, path, (source) => readDeepLabCutSkeleton(source, file.pose.keypoints));
    } catch (error) {
      if (!isInputError(error)) throw error;
      file.notices.push(`${error.message} Meanwhile, the skeleton's lines are guessed.`);
    }
  }
  return [];
}

/** The lines to draw between keypoints: the file's own, a DeepLabCut project's from a folder above, or a guess. */
export async function skeletonOf(folder: Folder, posePath: string, file: PoseFile): Promise<[number, number][]> {
  if (file.pose.edges.length > 0) return file.pose.edges;
  const configured = file.format.startsWith('deeplabcut') ? await configuredEdges(folder, posePath, file) : [];
  return configured.length > 0 ? configured : inferEdges(file.pose);
}
