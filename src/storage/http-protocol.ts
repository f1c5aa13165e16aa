/**
 * What the page and the server of `boutline open` say to each other. Every request carries the token as a bearer, and
 * names its file in the query's `path`, where no URL parser folds or decodes it a second time.
 *
 *   GET    folder/about   ServedFolderInfo
 *   GET    folder/list    FolderEntry[]
 *   GET    folder/stat    FileStat or null
 *   GET    folder/open    ServedFile
 *   GET    folder/writable  null, or the failure that a write would meet
 *   GET    folder/file    the bytes, or a Range of them; 204 if there is no such file
 *   PUT    folder/file    with If-Match, or If-None-Match: *, for a write that expects something
 *   DELETE folder/file
 *
 * 401 is a wrong token, 412 a file that is not the expected one, and 422 any other failure, told in plain text.
 */
export const folderRoute = '/folder/';

export interface ServedFolderInfo {
  name: string;
  /** The same for the same folder in every run. */
  key: string;
}

export interface ServedFile {
  size: number;
  /** Sent back as the query's `version` with each range, so that one reader does not mix parts of two files. */
  version: string;
}

/** For If-Match. Dates are too coarse to tell two quick saves apart. */
export async function contentTag(bytes: Uint8Array): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes as Uint8Array<ArrayBuffer>));
  return `"${Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('')}"`;
}
