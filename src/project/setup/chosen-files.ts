import { fileError } from '../../core/errors.ts';
import { readDeepLabCutSkeleton } from '../../formats/deeplabcut/config.ts';
import { handleSource } from '../../storage/handle-source.ts';
import type { Project } from '../project.ts';
import { namedEdges } from './change.ts';
import { type MetadataOptions, planMetadata } from './metadata.ts';

// For files that the user chose in the app.

const sourceOf = (file: File) => handleSource(file.name, file, () => Promise.resolve(null));

export async function planChosenMetadata(project: Project, { file, ...options }: MetadataOptions & { file: File }) {
  return planMetadata(project, await sourceOf(file), options);
}

export async function readChosenSkeleton(_: Project, { file, keypoints }: { file: File; keypoints: string[] }) {
  const edges = await readDeepLabCutSkeleton(await sourceOf(file), keypoints);
  if (edges.length > 0) return namedEdges(keypoints, edges);
  throw fileError(file.name, `its skeleton joins none of these keypoints: ${keypoints.join(', ')}.`);
}
