import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { sameBytes } from '../../core/bytes.ts';
import { FORMAT_VERSION, isNewerFormat, parseVersioned } from '../../formats/boutline/versioned.ts';
import { encodeJson } from '../../formats/json.ts';
import type { Folder } from '../../storage/folder.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { explainSystemError, hasCode } from '../../storage/system-errors.node.ts';

/** Where a batch keeps its notes, inside the output folder. */
export const NOTES = '.batch';
export const SUMMARY = 'batch_summary.csv';

const resultSchema = z.object({
  files: z.array(z.string()),
  frames: z.number(),
  animals: z.number().optional(),
  fps: z.number(),
  notices: z.array(z.string()),
  behaviors: z.array(z.object({ name: z.string(), frames: z.number() })),
});
const finishedSchema = z.object({
  /** The model and the options that the results were made with. */
  recipe: z.string(),
  poseHash: z.string(),
  /** While these are unchanged, the files need not be read to know that they are the same. */
  poseStamp: z.string(),
  videoStamp: z.string().optional(),
  result: resultSchema,
});
const trackedSchema = z.object({
  recipe: z.string(),
  videoStamp: z.string(),
  poseHash: z.string(),
  /** False from just before the pose file is written until just after. */
  written: z.boolean(),
  result: resultSchema,
});
/** It has no result from just before the files are written until just after. */
const foundSchema = z.object({ recipe: z.string(), videoStamp: z.string(), result: resultSchema.optional() });
const failureSchema = z.object({ recipe: z.string(), problem: z.string() });

export type Finished = z.infer<typeof finishedSchema>;

export const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 20);

/** For the results of a file whose name another has taken. */
export function ownDirectory(path: string): string {
  const parent = basename(dirname(path)).replace(/[^\p{L}\p{N}]+/gu, '_');
  return `${[...parent].slice(0, 40).join('')}-${digest(path).slice(0, 12)}`;
}

/** A file for each recording, so that tasks on many machines need no lock. */
function notesOf<T extends object>(folder: Folder, kind: string, schema: z.ZodType<T>) {
  const fileOf = (path: string) => `${NOTES}/${kind}/${digest(path)}.json`;
  return {
    /** A damaged note counts as none, which costs only the work. */
    async read(path: string): Promise<T | null> {
      const bytes = await folder.read(fileOf(path));
      try {
        return bytes && parseVersioned(schema, bytes, fileOf(path));
      } catch (error) {
        if (isNewerFormat(error)) throw error;
        return null;
      }
    },
    write: (path: string, note: T) =>
      folder.write(fileOf(path), encodeJson({ formatVersion: FORMAT_VERSION, path, ...note })),
    remove: (path: string) => folder.remove(fileOf(path)),
  };
}

/** What an output folder remembers of earlier runs. */
export function openLedger(outDir: string) {
  const folder = nodeFolder(outDir);
  const ownerFile = (name: string) => `${NOTES}/names/${digest(name)}.json`;
  const ownerNote = (pose: string) => encodeJson({ formatVersion: FORMAT_VERSION, path: pose });
  return {
    folder,
    finished: notesOf(folder, 'finished', finishedSchema),
    tracked: notesOf(folder, 'tracked', trackedSchema),
    found: (what: string) => notesOf(folder, what, foundSchema),
    failures: notesOf(folder, 'failed', failureSchema),

    owns: async (name: string, pose: string) => sameBytes(await folder.read(ownerFile(name)), ownerNote(pose)),

    /** Gives an output name to the first pose file that asks, even among tasks that ask at once. */
    async claim(name: string, pose: string): Promise<void> {
      try {
        await mkdir(join(outDir, NOTES, 'names'), { recursive: true });
        await writeFile(join(outDir, ownerFile(name)), ownerNote(pose), { flag: 'wx' });
      } catch (error) {
        if (!hasCode(error, 'EEXIST')) throw explainSystemError(outDir, error);
      }
    },
  };
}

export type Ledger = ReturnType<typeof openLedger>;
