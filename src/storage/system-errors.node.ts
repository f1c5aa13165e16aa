import { type Problem, storageError, unexpectedStorageError } from './problems.ts';

const problemsByCode = new Map<string, Problem>([
  ['ENOENT', 'missing'],
  ['EISDIR', 'notAFile'],
  ['ENOTDIR', 'notAFolder'],
  ['EACCES', 'denied'],
  ['EPERM', 'denied'],
  ['EROFS', 'readOnly'],
  ['ENOSPC', 'diskFull'],
  ['EDQUOT', 'diskFull'],
  ['ENAMETOOLONG', 'nameTooLong'],
  ['ELOOP', 'linkLoop'],
]);

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}

export function isAbsent(error: unknown): boolean {
  return hasCode(error, 'ENOENT', 'ENOTDIR');
}

/** For `.catch`: null when there is nothing at the path. */
export function nullIfAbsent(error: unknown): null {
  if (isAbsent(error)) return null;
  throw error;
}

/** Puts an error of the operating system in plain words; any other error is returned as it is. */
export function explainSystemError(path: string, error: unknown): unknown {
  if (!(error instanceof Error && 'code' in error && typeof error.code === 'string')) return error;
  const problem = problemsByCode.get(error.code);
  return problem ? storageError(path, problem, error) : unexpectedStorageError(path, error);
}
