import type { BrowserFolderRef } from './folder.ts';
import { askAboutFolder } from './http-folder.ts';
import { folderRoute } from './http-protocol.ts';

/** What `boutline open` puts in the address of its page. Null on any other host. */
export const servedToken = (): string | null => new URLSearchParams(location.search).get('token') || null;

/** The folder that `boutline open` serves with this page, or null on any other host. `key` is stable across runs. */
export async function detectServedFolder(): Promise<{ ref: BrowserFolderRef; key: string } | null> {
  const token = servedToken();
  if (!token) return null;
  const server = { url: new URL(folderRoute, location.origin).href, token: encodeURIComponent(token) };
  const { name, key } = await askAboutFolder({ ...server, name: location.host });
  return { ref: { kind: 'http', name, ...server }, key };
}
