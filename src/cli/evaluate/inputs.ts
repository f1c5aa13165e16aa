import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { byName } from '../../core/collections.ts';
import { fileError } from '../../core/errors.ts';
import { durationsIn, labelListIn } from '../../formats/evaluation/lists.ts';
import { readSheets } from '../../formats/text/sheets.ts';
import { openFileSource } from '../../storage/file-source.node.ts';

const PROJECT_FOLDERS = ['jabs', 'boutline', 'rotta'];
const TABLE = /^[^.~].*\.(tsv|csv|xlsx)(\.gz)?$/i;
/** What an earlier run may have left beside the tables. */
const OUTPUT = /(_(perclass|confusion|raw|smoothing)|per_block_duration_accuracy|^per_recording)\.tsv$/;

/** Sorts the paths into projects and tables. A folder that is no project stands for the tables in it. */
export async function sortPaths(paths: readonly string[]) {
  const [projects, tables]: string[][] = [[], []];
  for (const path of new Set(paths)) {
    const found = await stat(path).catch(() => null);
    if (!found) throw fileError(path, 'there is no such file or folder.');
    const names = found.isDirectory() ? await readdir(path) : undefined;
    if (!names) tables.push(path);
    else if (names.some((name) => PROJECT_FOLDERS.includes(name))) projects.push(path);
    else {
      const inside = names.filter((name) => TABLE.test(name) && !OUTPUT.test(name));
      if (inside.length === 0) throw fileError(path, 'it is not a project with labels, and it holds no result tables.');
      tables.push(...inside.sort(byName).map((name) => join(path, name)));
    }
  }
  return { projects, tables };
}

async function sheetsAt(path: string) {
  const source = await openFileSource(path);
  return readSheets(source).finally(() => source.close());
}

export const readLabelList = async (path: string) => labelListIn(await sheetsAt(path), path);

export const readDurations = async (path: string) => durationsIn(await sheetsAt(path), path);
