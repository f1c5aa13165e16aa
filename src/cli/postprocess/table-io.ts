import { readFile, stat } from 'node:fs/promises';
import { fileError } from '../../core/errors.ts';
import { checkLimit, limits } from '../../formats/limits.ts';
import type { Folder } from '../../storage/folder.ts';
import { type Outcome, warn } from '../command.ts';

/** A folder that a flag names. Messages call it what the user called it. */
export async function givenFolder(path: string): Promise<Folder> {
  const found = await stat(path).catch(() => null);
  if (!found?.isDirectory()) throw fileError(path, found ? 'it is a file. Give a folder.' : 'there is no such folder.');
  return { ...(await import('../../storage/node-folder.node.ts')).nodeFolder(path), name: path };
}

export async function readGivenFile(path: string): Promise<Uint8Array> {
  const found = await stat(path).catch(() => null);
  if (!found || found.isDirectory())
    throw fileError(path, found ? 'it is a folder. Give a file.' : 'there is no such file.');
  checkLimit(path, found.size, limits.textBytes, 'bytes');
  return readFile(path).catch((error: NodeJS.ErrnoException) => {
    throw fileError(path, `it could not be read (${error.code}).`, error);
  });
}

interface Notices {
  /** Input that could not be used: the exit code is 1. */
  problems?: readonly string[];
  warnings?: readonly string[];
}

export function wrote(
  files: readonly string[],
  { problems = [], warnings = [] }: Notices = {},
  more: { json?: object; lines?: string[] } = {},
): Outcome {
  for (const warning of warnings) warn(`warning: ${warning}`);
  for (const problem of problems) warn(`error: ${problem}`);
  return {
    json: { files, problems, warnings, ...more.json },
    text: [...(more.lines ?? []), ...files.map((file) => `Wrote ${file}`)].join('\n'),
    exitCode: problems.length > 0 ? 1 : 0,
  };
}
