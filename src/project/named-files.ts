import { isInputError } from '../core/errors.ts';
import type { Folder } from '../storage/folder.ts';

/** Where `name` leads from a directory of the project; undefined if that is outside. A plan may come from Windows. */
function follow(directory: string, name: string): string | undefined {
  if (/^([/\\]|[a-z]:)/i.test(name)) return undefined;
  const names: string[] = [];
  for (const step of `${directory}/${name}`.split(/[/\\]/)) {
    if (step === '..' && names.pop() === undefined) return undefined;
    if (!['', '.', '..'].includes(step)) names.push(step);
  }
  return names.join('/');
}

/** The path of a file that a plan in `directory` names: beside the plan, or else in the project, as in the CLI. */
export async function findNamedFile(folder: Folder, directory: string, name: string): Promise<string | undefined> {
  for (const path of [follow(directory, name), follow('', name)]) {
    try {
      if (path && (await folder.stat(path))) return path;
    } catch (error) {
      if (!isInputError(error)) throw error;
    }
  }
  return undefined;
}

export async function readNamedFile(folder: Folder, directory: string, name: string): Promise<Uint8Array | null> {
  const path = await findNamedFile(folder, directory, name);
  return path === undefined ? null : folder.read(path);
}
