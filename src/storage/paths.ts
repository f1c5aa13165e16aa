import { fileError } from '../core/errors.ts';

// Windows drops trailing dots and spaces from a name, so ".. " is as bad as "..".
const unsafeName = /^[. ]*$|[\\\0]/;
const windowsDrive = /^[a-z]:(\/|$)/i;

/** The names in a path inside a folder; none for "", the folder itself. Throws if the path could lead elsewhere. */
export function splitPath(path: string): string[] {
  if (path === '') return [];
  const names = path.split('/');
  if (windowsDrive.test(path) || names.some((name) => unsafeName.test(name))) {
    throw fileError(path, 'this is not a path inside the project folder. Use plain names joined by "/".');
  }
  return names;
}

export function splitFilePath(path: string): { directories: string[]; name: string } {
  const directories = splitPath(path);
  const name = directories.pop();
  if (name === undefined) throw fileError('""', 'this is not a path inside the project folder. Name a file.');
  return { directories, name };
}

// Chrome asks Safe Browsing about each file it writes unless the type is known to be harmless: seconds, when offline.
const temporarySuffix = '.tmp.txt';

export function temporaryName(label: string = crypto.randomUUID()): string {
  return `.boutline-${label}${temporarySuffix}`;
}

/** Ours, and those that Chromium keeps beside a file while it is being written. */
export function isTemporaryName(name: string): boolean {
  return name.endsWith('.crswap') || (name.startsWith('.boutline-') && name.endsWith(temporarySuffix));
}
