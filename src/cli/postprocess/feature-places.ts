import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { FeaturePlaces } from '../../project/postprocess/find.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';

/** --feature-folder as it is given, then from the pose file's folder, then from the project's. */
export function featurePlaces(projectFolder: string, featureFolder: string): FeaturePlaces {
  return ({ id, pose }) => {
    const bases = ['.', resolve(projectFolder, dirname(pose ?? id)), projectFolder];
    return [...new Set(bases.map((base) => resolve(base, featureFolder)))]
      .filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory())
      .map((path) => ({ folder: nodeFolder(path), path: '' }));
  };
}
