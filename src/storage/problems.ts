import { fileError, type InputError } from '../core/errors.ts';

/** The same words for the same cause, whichever back end meets it. */
const problems = {
  missing: 'there is no such file. Check the name, and that it has not been moved.',
  notAFile: 'this is a folder, where a file is needed. Rename or move that folder.',
  notAFolder: 'a file is in the way, where a folder is needed. Rename or move that file.',
  folderGone: 'the project folder is gone. Put it back or reconnect its drive, then try again.',
  denied: 'permission was denied. Check that you may read and change the file and its folder, then try again.',
  withdrawn: 'the browser has no permission for the project folder, or it was withdrawn. Allow access, then try again.',
  readOnly: 'the file or its disk is read-only. Make it writable or work on a copy, then try again.',
  diskFull: 'the disk is full. Free some space, then try again.',
  nameTooLong: 'the name is too long for this disk. Use a shorter one.',
  linkLoop: 'its symbolic links go round in a circle. Repair or remove the link.',
  changed: 'the file changed on disk while it was being read. Open it again.',
  serverStopped: 'the Boutline server has stopped. Run "boutline open" again and use the address that it prints.',
  staleToken:
    'this address belongs to an earlier run of "boutline open". Use the address that the running one printed.',
};

export type Problem = keyof typeof problems;

export function storageError(path: string, problem: Problem, cause?: unknown): InputError {
  return fileError(path, problems[problem], cause);
}

/** For a failure that we have no words of our own for. */
export function unexpectedStorageError(path: string, cause: Error): InputError {
  return fileError(path, `it could not be read or written (${cause.message}). Check the drive, then try again.`, cause);
}
