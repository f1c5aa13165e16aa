import { stat } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { fileError } from '../core/errors.ts';
import { writeFileAtomic } from '../storage/atomic-write.node.ts';
import { commandJob } from './command.ts';
import { uninterrupted } from './interrupts.ts';

export interface Output {
  path: string;
  bytes: Uint8Array;
}

/** For commands that replace a file only with --overwrite. Call it before the work, so that a refusal is quick. */
export async function refuseExisting(paths: readonly string[]): Promise<void> {
  for (const path of paths) {
    if (await stat(path).catch(() => null)) throw fileError(path, 'it exists already. Add --overwrite to replace it.');
  }
}

/**
 * Each file appears whole or not at all. After Ctrl+C none is begun, but once one is, all are written. Returns their
 * paths, for the `files` of --json.
 */
export async function writeOutputs(outputs: readonly Output[]): Promise<string[]> {
  // A signal that came during the computing is heard only in a whole turn of the event loop, which these two span.
  await setImmediate();
  await setImmediate();
  commandJob().signal?.throwIfAborted();
  await uninterrupted(async () => {
    for (const { path, bytes } of outputs) await writeFileAtomic(path, bytes);
  });
  return outputs.map(({ path }) => path);
}
