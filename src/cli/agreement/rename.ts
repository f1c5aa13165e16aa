import { basename, join } from 'node:path';
import { fileError, InputError } from '../../core/errors.ts';
import { beginStep, type Job } from '../../core/job.ts';
import { gather } from '../../core/summaries/groups.ts';
import { plural } from '../../core/words.ts';
import { readAnvilHead, renameCoder } from '../../formats/anvil/rename-coder.ts';
import { readWhole } from '../../formats/text/sheets.ts';
import { checkNewName, renameAnnotator } from '../../project/agreement/rename-annotator.ts';
import { openFileSource } from '../../storage/file-source.node.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { UsageError } from '../command.ts';
import { refuseExisting, writeOutputs } from '../output.ts';
import { findFiles, type FoundFile, projectAmong } from './inputs.ts';

export interface RenameFlags {
  from?: string;
  to?: string;
  outDir?: string;
  overwrite?: boolean;
}

async function renameInProject(folder: string, { from, to, outDir }: RenameFlags, job: Job) {
  if (from === undefined || to === undefined || outDir !== undefined)
    throw new UsageError("For a project's annotator, give --from and --to, and no --out-dir.");
  const moved = await renameAnnotator({ folder: nodeFolder(folder) }, { from, to }, job);
  return {
    json: { files: moved.map((path) => join(folder, path)), warnings: [], problems: [] },
    lines: [`“${from}” is now “${to}”, with the same labels and assignments.`],
  };
}

async function readAnvilFile(file: FoundFile) {
  const source = await openFileSource(file.path);
  const bytes = await readWhole(source).finally(source.close);
  return { ...file, bytes, ...readAnvilHead(bytes, file.path) };
}

/** All files are read and checked before the first is written. */
export async function runRename(paths: readonly string[], flags: RenameFlags, job: Job = {}) {
  const folder = await projectAmong(paths);
  if (folder !== undefined) return renameInProject(folder, flags, job);
  const { from, to = 'annotator', outDir } = flags;
  checkNewName(to);
  const files = [];
  const found = await findFiles(paths, (name) => /\.anvil$/i.test(name), outDir);
  for (const [i, file] of found.entries()) {
    beginStep(job, i / found.length, 'Reading labels');
    files.push(await readAnvilFile(file));
  }
  if (files.length === 0) throw fileError(paths[0], 'it holds no .anvil file, and is not a project with annotators.');
  const chosen = files.filter(({ coder }) => coder === (from ?? coder));
  const coders = [...new Set(files.map(({ coder }) => coder))].sort().join(', ');
  if (chosen.length === 0) throw new InputError(`No file has the coder “${from}”. They have: ${coders}.`);

  const alike = files.filter((file) => chosen.includes(file) || file.coder === to);
  const merged = gather(alike, ({ video, path }) => video ?? path).find((own) =>
    own.some(({ coder }) => coder !== own[0].coder),
  );
  const loss =
    merged && `${merged[0].video} was labeled by several coders, who can no longer be told apart once all are “${to}”.`;
  if (loss && outDir === undefined && !flags.overwrite)
    throw new InputError(`${loss} Rename one with --from, write copies with --out-dir, or add --overwrite.`);

  const written = outDir === undefined ? chosen.filter(({ coder }) => coder !== to) : files;
  const outputs = written.map((file) => ({
    path: outDir === undefined ? file.path : join(outDir, file.within ?? basename(file.path)),
    bytes: chosen.includes(file) ? renameCoder(file.bytes, to, file.path) : file.bytes,
  }));
  const twins = gather(outputs, ({ path }) => path).find(({ length }) => length > 1);
  if (twins) throw fileError(twins[0].path, 'two of the files would be written here. Give the folder that holds both.');
  if (outDir !== undefined && !flags.overwrite) await refuseExisting(outputs.map(({ path }) => path));
  return {
    json: { files: await writeOutputs(outputs), warnings: loss ? [loss] : [], problems: [] },
    lines: [
      `The coder of ${plural(chosen.length, 'file')} is now “${to}”${outDir === undefined ? '' : `, in ${outDir}`}.`,
    ],
  };
}
