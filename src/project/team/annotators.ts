import { z } from 'zod';
import { digestOfText } from '../../core/digest.ts';
import { InputError } from '../../core/errors.ts';
import { fileNamePart } from '../../core/words.ts';
import { formatVersion } from '../../formats/boutline/schemas.ts';
import { FORMAT_VERSION, parseVersioned } from '../../formats/boutline/versioned.ts';
import { encodeJson } from '../../formats/json.ts';
import type { Folder } from '../../storage/folder.ts';
import { labelSet } from '../labels/label-set.ts';

const ANNOTATORS = 'boutline/annotators';
const PROFILE = 'annotator.json';
const MAX_NAME = 100;

const profile = z.looseObject({ formatVersion, name: z.string() });

/** The digest keeps apart names that a disk would take for one, such as "Ann" and "ann". */
export function annotatorDirectory(name: string): string {
  return `${ANNOTATORS}/${fileNamePart(name).slice(0, 40)}-${digestOfText(name).slice(0, 6)}`;
}

/** The project's folder with this annotator's label files in place of the project's. */
export const annotatorFolder = (folder: Folder, name: string): Folder => labelSet(folder, annotatorDirectory(name));

export function checkAnnotatorName(name: string): void {
  if (name.trim() === '' || name.length > MAX_NAME) {
    throw new InputError(`An annotator's name has from 1 to ${MAX_NAME} characters.`);
  }
}

export async function addAnnotator(folder: Folder, name: string): Promise<void> {
  checkAnnotatorName(name);
  const path = `${annotatorDirectory(name)}/${PROFILE}`;
  if (!(await folder.stat(path))) await folder.write(path, encodeJson({ formatVersion: FORMAT_VERSION, name }));
}

export async function hasJoined(folder: Folder, name: string): Promise<boolean> {
  return (await folder.stat(`${annotatorDirectory(name)}/${PROFILE}`)) !== null;
}

/** Sorted by code point. */
export async function listAnnotators(folder: Folder): Promise<string[]> {
  const directories = (await folder.list(ANNOTATORS)).filter(({ kind }) => kind === 'directory');
  const names = await Promise.all(
    directories.map(async ({ name }) => {
      const path = `${ANNOTATORS}/${name}/${PROFILE}`;
      const bytes = await folder.read(path);
      return bytes ? parseVersioned(profile, bytes, path).name : [];
    }),
  );
  return [...new Set(names.flat())].sort();
}
