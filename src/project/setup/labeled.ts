import { isBlank } from '../../core/labels/labels.ts';
import type { Folder } from '../../storage/folder.ts';
import { labeledIds, readLabels } from '../labels/recovery.ts';
import type { Project } from '../project.ts';
import { annotatorFolder, listAnnotators } from '../team/annotators.ts';

async function labelSets(folder: Folder): Promise<Folder[]> {
  return [folder, ...(await listAnnotators(folder)).map((name) => annotatorFolder(folder, name))];
}

/** Whether anyone has labeled a recording, written a note or swapped identities. Unreadable labels count. */
export async function hasLabels(folder: Folder, id: string): Promise<boolean> {
  for (const set of await labelSets(folder)) {
    if (!(await readLabels(set, id).then(isBlank, () => false))) return true;
  }
  return false;
}

/** The ids of labels whose recording is no longer found, as after its files were renamed or moved. */
export async function strayLabels({ folder, recordings, settings }: Project): Promise<string[]> {
  const known = new Set([...recordings, ...settings.recordings.filter(({ removed }) => removed)].map(({ id }) => id));
  const ids = new Set((await Promise.all((await labelSets(folder)).map(labeledIds))).flat());
  const stray = [];
  for (const id of ids) if (!known.has(id) && (await hasLabels(folder, id))) stray.push(id);
  return stray.sort();
}
