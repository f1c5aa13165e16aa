import { fileError } from '../core/errors.ts';
import { type Problem, storageError, unexpectedStorageError } from './problems.ts';

const problemsByName = new Map<string, Problem>([
  ['NotFoundError', 'missing'],
  ['NotReadableError', 'changed'],
  ['NotAllowedError', 'withdrawn'],
  ['SecurityError', 'withdrawn'],
  ['NoModificationAllowedError', 'readOnly'],
  ['QuotaExceededError', 'diskFull'],
]);

export function hasName(error: unknown, ...names: string[]): boolean {
  return error instanceof Error && names.includes(error.name);
}

/** Puts an error of the browser's file system in plain words; any other error is returned as it is. */
export function explainBrowserError(path: string, error: unknown): unknown {
  if (error instanceof TypeError && error.message.includes('Name is not allowed')) {
    return fileError(path, 'the browser does not allow this name. Rename it, or use "boutline open".', error);
  }
  if (!(error instanceof DOMException)) return error;
  // An AbortError from the browser's own checks ends here too, so that a failed save never passes for a cancelled job.
  const problem = problemsByName.get(error.name);
  return problem ? storageError(path, problem, error) : unexpectedStorageError(path, error);
}
