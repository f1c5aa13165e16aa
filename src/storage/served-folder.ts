import type { BrowserFolderRef } from './folder.ts';
import { askAboutFolder } from './http-folder.ts';
import { folderRoute } from './http-protocol.ts';

/** The folder that `boutline open` serves with this page, or null on any other host. `key` is stable across runs. */
export async function detectServedFolder(): Promise<{ ref: BrowserFolderRef; key: string } | null> {
  const token = new URLSearchParams(location.search).get('token');
  if (!token) return null;
  const server = { url: new URL(folderRoute, location.origin).href, token: encodeURIComponent(token) };
  const { name, key } = await askAboutFolder({ ...server, name: location.host });
  return { ref: { kind: 'http', name, ...server }, key };
}
