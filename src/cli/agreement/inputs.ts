import { stat } from 'node:fs/promises';
import { extname, join, resolve } from 'node:path';
import { fileError, InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { labelListIn } from '../../formats/evaluation/lists.ts';
import { LABEL_EXTENSIONS } from '../../formats/labels/formats.ts';
import { readSheets } from '../../formats/text/sheets.ts';
import { readFilesStudy } from '../../project/agreement/read-files.ts';
import type { ReadStudy } from '../../project/agreement/read-project.ts';
import { listFiles } from '../../project/files.ts';
import { openFileSource } from '../../storage/file-source.node.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { isFolder } from '../is-folder.ts';
import { type ReadingFlags, readOptionsOf } from '../label-flags.ts';

export interface StudyFlags extends ReadingFlags {
  outDir?: string;
  rater?: string[];
  labels?: string;
}

export interface FoundFile {
  path: string;
  /** Its path within the folder that was given; left out for a file that was given itself. */
  within?: string;
}

const isProject = async (path: string) => (await isFolder(join(path, 'boutline'))) || isFolder(join(path, 'jabs'));

/** The path, if all that was given is one project. */
export const projectAmong = async (paths: readonly string[]): Promise<string | undefined> =>
  paths.length === 1 && (await isProject(paths[0])) ? paths[0] : undefined;

/** A folder stands for the files below it that `wanted` takes, apart from earlier output; a project, for its JABS labels. */
export async function findFiles(paths: readonly string[], wanted: (name: string) => boolean, outDir?: string) {
  const found = await Promise.all(
    paths.map(async (given): Promise<FoundFile[]> => {
      if (!(await stat(given).catch(() => null))) throw fileError(given, 'there is no such file or folder.');
      if (!(await isFolder(given))) return [{ path: given }];
      const start = (await isProject(given)) ? 'jabs/annotations' : '';
      const isOutput = (path: string) => outDir !== undefined && resolve(given, path) === resolve(outDir);
      const names = (await listFiles(nodeFolder(given), start, isOutput)).filter((name) => !/(^|\/)~/.test(name));
      return names
        .filter(wanted)
        .sort()
        .map((within) => ({ path: join(given, within), within }));
    }),
  );
  return [...new Map(found.flat().map((file) => [resolve(file.path), file])).values()];
}

export const mayHoldLabels = (name: string): boolean =>
  LABEL_EXTENSIONS.split(',').includes(extname(name).toLowerCase());

async function readLabelList(path: string) {
  const source = await openFileSource(path);
  return labelListIn(await readSheets(source).finally(source.close), path);
}

/** Keeps the named raters, in that order. */
function withRaters(read: ReadStudy, names: readonly string[]): ReadStudy {
  const { raters, recordings } = read.study;
  const unknown = names.find((name) => !raters.includes(name));
  if (unknown !== undefined)
    throw new InputError(`These files have no annotator “${unknown}”. They have: ${raters.join(', ')}.`);
  const chosen = recordings.map((own) => ({ ...own, ratings: names.map((name) => own.ratings[raters.indexOf(name)]) }));
  return { ...read, study: { ...read.study, raters: names, recordings: chosen } };
}

export async function readFiles(files: readonly FoundFile[], flags: StudyFlags, needsSeveral: boolean, job: Job) {
  const given = files.map(({ path, within }) => ({
    path,
    isOptional: within !== undefined,
    open: () => openFileSource(path),
  }));
  const list = flags.labels === undefined ? undefined : await readLabelList(flags.labels);
  const read = await readFilesStudy(given, { ...readOptionsOf(flags), list, needsSeveral }, job);
  return flags.rater ? withRaters(read, [...new Set(flags.rater)]) : read;
}
