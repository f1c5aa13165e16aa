import type { BrowserFolderRef } from '../storage/folder.ts';

/** A project's folder in a browser. Finding one of its usual directories is the quickest proof that it is still there. */
export const projectRef = (handle: FileSystemDirectoryHandle): BrowserFolderRef => ({
  kind: 'handle',
  handle,
  likely: ['boutline', 'jabs'],
});
