import { realpath } from 'node:fs/promises';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { Destination } from '../../project/clips/write.ts';
import { openProject, type Project } from '../../project/project.ts';
import { scanFolder } from '../../project/scan.ts';
import { followLinks, writeFileAtomic } from '../../storage/atomic-write.node.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { scratchFolder } from '../../storage/scratch-folder.ts';

/** Each piece goes to disk as it is made. */
export const toDisk: Destination = (path, fill) =>
  writeFileAtomic(path, async (file) => {
    await fill(async (bytes, position) => {
      for (let done = 0; done < bytes.length;) {
        done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
      }
    });
  });

/** Cutting clips leaves nothing behind in the folder that they are cut from. */
export const openUntouched = (path: string): Promise<Project> => openProject(scratchFolder(nodeFolder(path)), 'read');

/** Whether a video in `directory`, which need not exist yet, would count as a recording of the project at `root`. */
export async function holdsRecordings(root: string, directory: string): Promise<boolean> {
  const isFound = async (from: string, to: string) => {
    const path = relative(from, join(to, 'clip.mp4'));
    if (isAbsolute(path) || path.startsWith(`..${sep}`)) return false;
    const trial = memoryFolder();
    await trial.write(path.split(sep).join('/'), new Uint8Array());
    return (await scanFolder(trial)).videos.length > 0;
  };
  return (await isFound(root, directory)) || isFound(await realpath(root), await followLinks(resolve(directory)));
}
