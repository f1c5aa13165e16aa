import { stat } from 'node:fs/promises';
import path from 'node:path';
import { fileError, isInputError } from '../core/errors.ts';
import { PlanMistake } from '../formats/plan/mistake.ts';
import { checkPlanSize } from '../formats/plan/read.ts';
import { openFileSource } from '../storage/file-source.node.ts';
import { openFolder } from './open-folder.ts';

async function readWhole(file: string, checkSize?: typeof checkPlanSize): Promise<Uint8Array> {
  const source = await openFileSource(file);
  try {
    checkSize?.(source.size, file);
    return await source.read(0, source.size);
  } finally {
    source.close();
  }
}

/** A plan may have been written on Windows. */
function beside(folder: string, name: string): string {
  return path.isAbsolute(name) ? name : path.join(folder, name.replaceAll('\\', '/'));
}

export async function openPlanFolder(planFile: string, { project }: { project?: string }) {
  if (project === undefined) throw new PlanMistake([], 'it lacks the key “project”: the folder of recordings.');
  const folder = beside(path.dirname(planFile), project);
  try {
    return { folder, project: await openFolder(folder, 'read') };
  } catch (error) {
    throw isInputError(error) ? new PlanMistake(['project'], error.message) : error;
  }
}

/** The files that a plan names, looked for beside it and then in its project. */
export function namedFiles(folders: readonly string[]) {
  const found = new Map<string, { file: string; bytes: Uint8Array }>();
  const readFile = async (name: string) => {
    for (const file of folders.map((folder) => beside(folder, name))) {
      if (!found.has(name) && (await stat(file).catch(() => null)))
        found.set(name, { file, bytes: await readWhole(file) });
    }
    return found.get(name)?.bytes ?? null;
  };
  return { found, readFile };
}

export type Found = ReturnType<typeof namedFiles>['found'];

export async function readPlanFile(planFile: string): Promise<Uint8Array> {
  if ((await stat(planFile).catch(() => null))?.isDirectory())
    throw fileError(planFile, `it is a folder. Give a plan: a YAML file with the line “project: ${planFile}”.`);
  return readWhole(planFile, checkPlanSize);
}
