import type { BrowserFolderRef, Folder } from './folder.ts';
import { handleFolder } from './handle-folder.ts';
import { httpFolder } from './http-folder.ts';

/** Works on the page and in workers. */
export function openBrowserFolder(ref: BrowserFolderRef): Folder {
  return ref.kind === 'handle' ? handleFolder(ref.handle) : httpFolder(ref);
}
