import { strToU8, zipSync } from 'fflate';
import { applyChanges } from '../../core/labels/changes.ts';
import { NO_LABELS } from '../../core/labels/labels.ts';
import { placesOf } from '../../storage/folder-view.ts';
import { annotatorView } from '../team/annotator-view.ts';
import { FILE_ROLES, noLabelFiles, splitLabels } from './label-files.ts';
import type { Draft } from './label-store.ts';

const README = `Labels that Boutline could not save.

Each file holds all the labels of its recording, as they were on the screen. To put them back, unpack this archive into
the project's folder, replacing the files of the same names. If others have labeled those recordings in the meantime,
keep a copy of their files first.

Files under "edits-only" hold just the edits that were not saved, without the labels from before. Do not copy those
over the project's files.
`;

/** A zip of the files that saving the drafts would have written. It needs no access to the project's folder. */
export function rescueArchive(drafts: readonly Draft[], annotator?: string): Uint8Array {
  const mounts = annotator === undefined ? [] : annotatorView({ name: annotator, blind: false }).mounts;
  const entries = drafts.flatMap(({ recording, context, edits, labels }) => {
    const changes = edits.flatMap((edit) => edit.changes);
    const files = splitLabels(noLabelFiles(recording), labels ?? applyChanges(NO_LABELS, changes), context);
    return FILE_ROLES.map((role) => files[role]).flatMap(({ path, bytes }) => {
      const place = placesOf(mounts, path).write ?? path;
      return bytes ? [[labels ? place : `edits-only/${place}`, bytes] as const] : [];
    });
  });
  return zipSync({ 'README.txt': strToU8(README), ...Object.fromEntries(entries) });
}
