import { sameBytes } from '../../core/bytes.ts';
import { InputError } from '../../core/errors.ts';
import { beginStep, type Job, orTakeBack } from '../../core/job.ts';
import { encodeJson, parseJsonObject } from '../../formats/json.ts';
import type { Folder } from '../../storage/folder.ts';
import { listFiles } from '../files.ts';
import { annotatorDirectory, checkAnnotatorName } from '../team/annotators.ts';
import { listMembers, renameInTeam } from '../team/team-files.ts';

const PROFILE = 'annotator.json';

export function checkNewName(name: string): void {
  checkAnnotatorName(name);
  if (name !== name.trim() || /\p{Cc}/u.test(name))
    throw new InputError("An annotator's name is one line, with no space at either end.");
}

function withName(path: string, bytes: Uint8Array, name: string): Uint8Array {
  return path === PROFILE ? encodeJson({ ...parseJsonObject(bytes, path), name }) : bytes;
}

/**
 * Moves an annotator's labels, history, progress and assignments to a new name, and returns the new files. All is
 * copied before anything is removed, and the profile, which makes a name appear, is written last and removed first.
 * So at every step one of the two names has all of the labels. A cancel is heard until the last copy is made.
 */
export async function renameAnnotator(
  { folder }: { folder: Folder },
  { from, to }: { from: string; to: string },
  job: Job = {},
): Promise<string[]> {
  checkNewName(to);
  const members = await listMembers(folder);
  if (!members.includes(from))
    throw new InputError(`This project has no annotator “${from}”. It has: ${members.join(', ') || 'none'}.`);
  if (members.includes(to)) throw new InputError(`There is already an annotator called “${to}”. Choose another name.`);
  const [source, target] = [from, to].map(annotatorDirectory);
  const list = async (directory: string) =>
    (await listFiles(folder, directory)).map((path) => path.slice(directory.length + 1));
  const paths = (await list(source)).sort((a, b) => +(a === PROFILE) - +(b === PROFILE));
  const stray = (await list(target)).find((path) => !paths.includes(path));
  if (stray) throw new InputError(`${target} is left from an earlier “${to}”, and holds ${stray}. Move it away first.`);

  const copied = new Map<string, Uint8Array>();
  const copyAll = async () => {
    for (const [i, path] of paths.entries()) {
      beginStep(job, i / paths.length, `Renaming ${from}`);
      const bytes = await folder.read(`${source}/${path}`);
      if (!bytes) continue;
      await folder.write(`${target}/${path}`, withName(path, bytes, to));
      copied.set(path, bytes);
    }
  };
  const removeCopied = async (directory: string) => {
    for (const path of [...copied.keys()].reverse()) await folder.remove(`${directory}/${path}`);
  };
  await orTakeBack(job, copyAll, () => removeCopied(target));
  for (const path of await list(source)) {
    if (sameBytes(await folder.read(`${source}/${path}`), copied.get(path) ?? null)) continue;
    await removeCopied(target);
    throw new InputError(
      `“${from}” is labeling right now, so nothing was renamed. Try again once they have closed the project.`,
    );
  }
  await renameInTeam(folder, from, to);
  await removeCopied(source);
  return [...copied.keys()].map((path) => `${target}/${path}`);
}
