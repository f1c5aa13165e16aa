import { z } from 'zod';
import { fileError } from '../core/errors.ts';
import type { Job } from '../core/job.ts';
import type { Folder } from '../storage/folder.ts';

const MANIFEST = 'manifest.json';
const FORMAT_VERSION = 1;
const manifestSchema = z.object({ formatVersion: z.number(), files: z.array(z.string()) });

/** Gives one of the sample's files, by its path inside the sample: "manifest.json", "jabs/project.json". */
type ReadAsset = (path: string) => Promise<Uint8Array>;

/**
 * Copies the sample project into a folder and returns the paths written. If any of them is taken, it writes nothing;
 * if it fails or is cancelled, it removes what it wrote, so that it can be tried again.
 */
export async function installSample(folder: Folder, readAsset: ReadAsset, job: Job = {}): Promise<string[]> {
  const paths = parseManifest(await readAsset(MANIFEST));
  for (const path of paths) {
    if (await folder.stat(path)) {
      throw fileError(
        `${folder.name}/${path}`,
        'this file exists already. Choose a new or empty folder for the sample.',
      );
    }
  }
  const written: string[] = [];
  try {
    for (const path of paths) {
      job.signal?.throwIfAborted();
      await folder.write(path, await readAsset(path), { expected: null });
      written.push(path);
      job.progress?.(written.length / paths.length, 'Copying the sample project');
    }
  } catch (error) {
    await Promise.allSettled(written.map((path) => folder.remove(path)));
    throw error;
  }
  return written;
}

function parseManifest(bytes: Uint8Array): string[] {
  const remedy = 'Reload or reinstall Boutline.';
  let manifest;
  try {
    manifest = manifestSchema.parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch (error) {
    throw fileError(MANIFEST, `the sample's list of files is damaged. ${remedy}`, error);
  }
  if (manifest.formatVersion > FORMAT_VERSION) {
    throw fileError(MANIFEST, `the sample belongs to a newer version. ${remedy}`);
  }
  return manifest.files;
}
