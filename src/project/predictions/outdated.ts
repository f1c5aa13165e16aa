import { isInputError } from '../../core/errors.ts';
import { readPairClassifiers } from '../../formats/boutline/predictions.ts';
import { readJabsClassifiers } from '../../formats/jabs/predictions.ts';
import { safeName } from '../../formats/jabs/safe-name.ts';
import { withSource } from '../files.ts';
import { currentVersion, listVersions } from '../learning/model-index.ts';
import { paths } from '../paths.ts';
import type { Project } from '../project.ts';
import { pairsPath } from './paths.ts';

/**
 * The recordings whose predictions of a behavior come from another model than the one in use, as when classifying was
 * cut short. A file that names no model is not listed, nor one that cannot be read, which is reported where it is used.
 */
export async function outdatedRecordings({ folder, recordings }: Project, behavior: string): Promise<string[]> {
  const version = currentVersion(await listVersions(folder), behavior);
  if (!version) return [];
  const isPair = version.behaviors.some(({ name, subjects }) => name === behavior && subjects === 'pair');
  const [pathOf, read, name] = isPair
    ? [pairsPath, readPairClassifiers, behavior]
    : [paths.predictions, readJabsClassifiers, safeName(behavior)];
  const outdated: string[] = [];
  for (const { id, pose } of recordings) {
    if (!pose || !(await folder.stat(pathOf(id)))) continue;
    const classifiers = await withSource(folder, pathOf(id), read).catch((error: unknown) => {
      if (!isInputError(error)) throw error;
    });
    const hash = classifiers?.get(name);
    if (hash && hash !== version.hash) outdated.push(id);
  }
  return outdated;
}
