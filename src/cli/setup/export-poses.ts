import { stat } from 'node:fs/promises';
import { basename, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileError, InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { plural } from '../../core/words.ts';
import { encodePose, type PoseExportFormat } from '../../formats/pose-export.ts';
import { readPoseFile } from '../../formats/registry.ts';
import { poseStem } from '../../project/pairing.ts';
import { idsWithPoses } from '../../project/setup/change.ts';
import { exportPoses, type PoseExport } from '../../project/setup/export-poses.ts';
import { followLinks } from '../../storage/atomic-write.node.ts';
import { openFileSource } from '../../storage/file-source.node.ts';
import { type Outcome, UsageError, warn } from '../command.ts';
import { refuseInputs } from '../input-guard.ts';
import { openFolder } from '../open-folder.ts';
import { refuseExisting, writeOutputs } from '../output.ts';
import { namedRecording } from './named-recording.ts';

export interface PoseExportFlags {
  outDir: string;
  format: PoseExportFormat;
  recording?: string[];
  keypointMap?: [string, string][];
  overwrite?: boolean;
}

const realPath = (path: string) => followLinks(resolve(path));

async function write({ outDir, overwrite }: PoseExportFlags, name: string, bytes: Uint8Array): Promise<void> {
  const path = join(outDir, name);
  if (!overwrite) await refuseExisting([path]);
  await writeOutputs([{ path, bytes }]);
}

async function exportFile(path: string, flags: PoseExportFlags): Promise<PoseExport> {
  if (flags.recording && flags.recording.length > 1) throw new UsageError('A pose file takes one --recording.');
  const source = await openFileSource(path);
  const file = await readPoseFile(source, { video: flags.recording?.[0] }).finally(() => source.close());
  for (const notice of file.notices) warn(`note: ${notice}`);
  const { suffix, bytes, leftOut } = await encodePose(file.pose, flags.format, flags.keypointMap);
  const recording = poseStem(basename((file.videos && flags.recording?.[0]) ?? path));
  await refuseInputs([join(flags.outDir, recording + suffix)], [path], 'Give another --out-dir.');
  await write(flags, recording + suffix, bytes);
  return { exported: [{ recording, path: recording + suffix, swaps: 0, leftOut }], failed: [] };
}

async function exportProject(path: string, flags: PoseExportFlags, job: Job): Promise<PoseExport> {
  const project = await openFolder(path, 'read');
  const inside = relative(await realPath(path), await realPath(flags.outDir));
  if (inside.split(sep)[0] !== '..' && !isAbsolute(inside)) {
    throw fileError(
      flags.outDir,
      'this is inside the project, where the new files could be taken for its poses. Give --out-dir another place.',
    );
  }
  const ids = flags.recording?.map((name) => namedRecording(project, name).id) ?? idsWithPoses(project);
  if (ids.length === 0) throw new InputError(`${path}: the project has no pose file.`);
  const options = { ids: [...new Set(ids)], format: flags.format, mapping: flags.keypointMap };
  return exportPoses(project, options, (name, bytes) => write(flags, name, bytes), job);
}

export async function runPoseExport(path: string, flags: PoseExportFlags, job: Job): Promise<Outcome> {
  if (flags.keypointMap && flags.format !== 'jabs') throw new UsageError('--keypoint-map needs --format jabs.');
  const isFolder = (await stat(path).catch(() => null))?.isDirectory();
  const { exported, failed } = await (isFolder ? exportProject(path, flags, job) : exportFile(path, flags));
  for (const { recording, problem } of failed) warn(`error: ${recording}: ${problem}`);
  const recordings = exported.map(({ path: name, ...rest }) => ({ ...rest, file: join(flags.outDir, name) }));
  const lines = recordings.map(
    ({ file, swaps, leftOut }) =>
      `Wrote ${file}${swaps > 0 ? `, with ${plural(swaps, 'identity swap')} made` : ''}\n  Left out: ${leftOut.join('; ')}.`,
  );
  return {
    json: { files: recordings.map(({ file }) => file), recordings, failed },
    text: lines.join('\n') || 'Nothing was written.',
    exitCode: Number(failed.length > 0),
  };
}
