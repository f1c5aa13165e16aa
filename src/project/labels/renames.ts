import { sameBytes } from '../../core/bytes.ts';
import { isInputError } from '../../core/errors.ts';
import { renameBehavior } from '../../core/labels/edits.ts';
import type { Edit } from '../../core/labels/history.ts';
import type { Labels } from '../../core/labels/labels.ts';
import type { HistoryFile } from '../../formats/boutline/history.ts';
import { parseSettings } from '../../formats/boutline/settings.ts';
import type { Folder } from '../../storage/folder.ts';
import { paths } from '../paths.ts';
import { SET_OWNER } from './label-set.ts';

// Whoever renames a behavior may not write the annotators' files. So those are read under the new name, and take it
// when their owner next saves.

/** Pairs of a former name and the present one. */
export type Renames = readonly (readonly [string, string])[];

/** Every recording of every annotator asks, and the settings of a large project are slow to parse. */
let parsed: { bytes: Uint8Array; renames: Renames } | undefined;

function renamesIn(bytes: Uint8Array): Renames {
  try {
    const { behaviors } = parseSettings(bytes, paths.settings);
    const isFree = (former: string) => behaviors.every(({ name }) => name !== former);
    return behaviors.flatMap(({ name, formerNames = [] }) =>
      formerNames.filter(isFree).map((from) => [from, name] as const),
    );
  } catch (error) {
    // Opening the project reports damaged settings, and labels stay readable.
    if (isInputError(error)) return [];
    throw error;
  }
}

/** None for the project's own labels, which a rename rewrites at once. */
export async function readRenames(folder: Folder): Promise<Renames> {
  const bytes = (await folder.stat(SET_OWNER)) && (await folder.read(paths.settings));
  if (!bytes) return [];
  if (!parsed || !sameBytes(parsed.bytes, bytes)) parsed = { bytes, renames: renamesIn(bytes) };
  return parsed.renames;
}

export const renamedLabels = (labels: Labels, renames: Renames): Labels =>
  renames.reduce((own, [from, to]) => (own.tracks.has(from) ? renameBehavior(own, from, to) : own), labels);

export function renamedEdits(edits: readonly Edit[], renames: Renames): readonly Edit[] {
  if (renames.length === 0) return edits;
  const names = new Map(renames);
  return edits.map((edit) => ({
    ...edit,
    changes: edit.changes.map((change) =>
      change.kind === 'label' ? { ...change, behavior: names.get(change.behavior) ?? change.behavior } : change,
    ),
  }));
}

export function renamedHistory(file: HistoryFile, renames: Renames): HistoryFile {
  const { latest, entries } = file.history;
  return { ...file, history: { latest: renamedLabels(latest, renames), entries: renamedEdits(entries, renames) } };
}
