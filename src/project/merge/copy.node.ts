import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { syncDirectory } from '../../storage/atomic-write.node.ts';
import { temporaryName } from '../../storage/paths.ts';
import { explainSystemError } from '../../storage/system-errors.node.ts';

/** Copies a file of any size in little memory. The copy takes its name only when all of it is on disk. */
export async function copyFileWhole(from: string, to: string, signal?: AbortSignal): Promise<void> {
  const temporary = join(dirname(to), temporaryName());
  try {
    await mkdir(dirname(to), { recursive: true });
    await pipeline(createReadStream(from, { highWaterMark: 2 ** 20 }), createWriteStream(temporary), { signal });
    const file = await open(temporary, 'r+');
    await file.sync().finally(() => file.close());
    await rename(temporary, to);
    await syncDirectory(dirname(to));
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    signal?.throwIfAborted();
    throw explainSystemError((error as { path?: string }).path === from ? from : to, error);
  }
}
