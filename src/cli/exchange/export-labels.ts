import { extname, relative, resolve, sep } from 'node:path';
import { fileError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { plural } from '../../core/words.ts';
import { LABEL_FORMAT_NAMES, LABEL_FORMATS, type LabelFormat } from '../../formats/labels/formats.ts';
import { exportFiles, zipFiles } from '../../project/exchange/export-files.ts';
import { findRecording, type Project } from '../../project/project.ts';
import { followLinks } from '../../storage/atomic-write.node.ts';
import { type Outcome, warn } from '../command.ts';
import { placeFiles } from '../convert-labels.ts';
import { plainLines } from '../inspect/fact-lines.ts';
import { openFolder } from '../open-folder.ts';
import { refuseExisting, writeOutputs } from '../output.ts';

export interface ExportFlags {
  out: string;
  format?: LabelFormat;
  source?: string;
  recording?: string[];
  fps?: number;
  dryRun?: boolean;
  overwrite?: boolean;
}

async function refuseOwnFile(folder: string, { media }: Project, path: string): Promise<void> {
  const inside = relative(await followLinks(resolve(folder)), await followLinks(resolve(path))).replaceAll(sep, '/');
  if (/^(jabs|rotta|boutline)\//.test(inside) || [...media.videos, ...media.poses].includes(inside))
    throw fileError(path, "this is among the project's own files. Give --out another place.");
}

export async function exportToDisk(folder: string, flags: ExportFlags, job: Job = {}): Promise<Outcome> {
  const { out, source, fps, recording, dryRun } = flags;
  const ending = extname(out).slice(1).toLowerCase();
  const format =
    flags.format ??
    LABEL_FORMAT_NAMES.find((name) => LABEL_FORMATS[name].extension === ending.replace('tsv', 'csv')) ??
    'json';
  const project = await openFolder(folder, dryRun ? 'read' : undefined);
  for (const id of recording ?? []) findRecording(project, id);
  await refuseOwnFile(folder, project, out);
  const separator = ending === 'tsv' ? '\t' : ',';
  const written = await exportFiles(project, { format, source, fps, recordings: recording, separator }, job);
  const { files, companions, recordings, ranges, warnings, leftOut, failed } = written;

  const { perRecording, title } = LABEL_FORMATS[format];
  const outputs =
    ending === 'zip'
      ? [{ path: out, bytes: zipFiles([...files, ...companions]) }]
      : perRecording
        ? await placeFiles(written, out)
        : [{ path: out, bytes: files[0].bytes }];
  const paths = outputs.map(({ path }) => path);
  for (const path of paths) await refuseOwnFile(folder, project, path);
  // Files named after recordings may be the lab's originals.
  if (!flags.overwrite) await refuseExisting(paths.slice(0, files.length).filter((path) => path !== out));
  job.signal?.throwIfAborted();
  if (!dryRun) await writeOutputs(outputs);
  for (const warning of warnings) warn(`warning: ${warning}`);
  return {
    json: { files: dryRun ? [] : paths, recordings, bouts: ranges, warnings, format, leftOut, failed },
    text: plainLines([
      `${dryRun ? 'Would write' : 'Wrote'} ${plural(ranges, 'bout')} from ${plural(recordings, 'recording')} to ${out}`,
      ...(leftOut.length > 0 ? [`${title}:`, ...leftOut.map((sentence) => `  ${sentence}`)] : []),
    ]),
    exitCode: failed.length > 0 ? 1 : 0,
  };
}
