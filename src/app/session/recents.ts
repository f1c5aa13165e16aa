import { createStore, del, set, values } from 'idb-keyval';

/** A folder that was opened before. Its `key` also files its unsaved edits and its last position. */
export interface RecentProject {
  formatVersion: 1;
  key: string;
  handle: FileSystemDirectoryHandle;
  opened: number;
}

const store = createStore('boutline-recents', 'recents');

export async function listRecents(): Promise<RecentProject[]> {
  return (await values<RecentProject>(store)).sort((a, b) => b.opened - a.opened);
}

/** Notes that a folder was opened now, and returns its key. */
export async function rememberFolder(handle: FileSystemDirectoryHandle): Promise<string> {
  let key: string = crypto.randomUUID();
  for (const recent of await listRecents()) {
    if (await recent.handle.isSameEntry(handle).catch(() => false)) key = recent.key;
  }
  await set(key, { formatVersion: 1, key, handle, opened: Date.now() } satisfies RecentProject, store);
  return key;
}

export const forgetFolder = (key: string): Promise<void> => del(key, store);
