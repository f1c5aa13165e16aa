import { fileError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { installSample } from '../../demo/install-sample.ts';
import { listFiles } from '../../project/files.ts';
import { openBrowserFolder } from '../../storage/browser-folder.ts';
import type { BrowserFolderRef } from '../../storage/folder.ts';

/** Written last, so a copy that was interrupted is made again. */
const COMPLETE = '.complete';

async function fetchAsset(path: string, signal?: AbortSignal): Promise<Uint8Array> {
  const response = await fetch(new URL(`sample/${path}`, document.baseURI), { signal });
  if (!response.ok)
    throw fileError(`sample/${path}`, 'this site does not have the file. Reload the page and try again.');
  return new Uint8Array(await response.arrayBuffer());
}

export async function ensureSample(ref: BrowserFolderRef, job: Job): Promise<void> {
  const folder = openBrowserFolder(ref);
  await navigator.locks.request('boutline sample', { signal: job.signal }, async () => {
    if (await folder.stat(COMPLETE)) return;
    for (const path of await listFiles(folder, '')) await folder.remove(path);
    await installSample(folder, (path) => fetchAsset(path, job.signal), job);
    await folder.write(COMPLETE, new Uint8Array());
  });
}
