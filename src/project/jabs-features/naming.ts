import { fileError, isInputError } from '../../core/errors.ts';

/** Puts a file's name to what the features, which know no files, have to say about its contents. */
export function naming<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw isInputError(error) ? fileError(file, error.message, error) : error;
  }
}
