import type { BrowserFolderRef, Folder } from './folder.ts';
import { viewOf } from './folder-view.ts';
import { handleFolder } from './handle-folder.ts';
import { httpFolder } from './http-folder.ts';

/** Works on the page and in workers. */
export function openBrowserFolder(ref: BrowserFolderRef): Folder {
  const folder = ref.kind === 'handle' ? handleFolder(ref.handle, ref.likely) : httpFolder(ref);
  return ref.view ? viewOf(folder, ref.view) : folder;
}
