import { zipSync } from 'fflate';
import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { fileNamePart } from '../../core/words.ts';
import { LABEL_FORMATS, type LabelFormat } from '../../formats/labels/formats.ts';
import { writeLabels, type WriteOptions, type WrittenFile } from '../../formats/labels/write.ts';
import { collectLabels, type ExportOptions } from '../export-labels.ts';
import { baseName } from '../paths.ts';
import type { Project } from '../project.ts';
import { sourceProblem } from './export-sources.ts';

export interface ExportRequest extends ExportOptions, WriteOptions {
  format: LabelFormat;
}

/** These have a cell for every frame, so they also say where a behavior was predicted to be absent. */
const PER_FRAME: readonly LabelFormat[] = ['frames', 'simba', 'deepethogram'];
const HEAD = { bytes: 2000, lines: 9 };

/** A source's labels as the files of a format, with what those leave out. */
export async function exportFiles(project: Project, request: ExportRequest, job: Job = {}) {
  const { format, source = 'manual' } = request;
  const problem = sourceProblem(source, format);
  if (problem) throw new InputError(problem);
  const detail = { predictedAbsences: PER_FRAME.includes(format), names: format !== 'json' };
  const { labels, warnings, failed } = await collectLabels(project, { ...request, ...detail }, job);
  job.progress?.(1, 'Writing');
  const written = await writeLabels(labels, format, request);
  const ranges = labels.recordings.flatMap(({ bouts }) => bouts);
  return {
    ...written,
    warnings,
    failed,
    recordings: new Set(labels.recordings.map(({ name }) => name)).size,
    ranges: ranges.length,
    bouts: ranges.filter(({ present }) => present).length,
  };
}

export const zipFiles = (files: readonly WrittenFile[]): Uint8Array =>
  zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])), { level: 1 });

/** The same as one file to download: a zip, where there are several. */
export async function packExport(project: Project, request: ExportRequest, job: Job) {
  const { files, companions, ...report } = await exportFiles(project, request, job);
  const { extension, perRecording } = LABEL_FORMATS[request.format];
  const { source = 'manual', recordings = [] } = request;
  const all = [...files, ...companions];
  const about = recordings.length === 1 ? baseName(recordings[0]) : project.folder.name;
  const stem = fileNamePart(`${about} ${source === 'manual' ? 'labels' : source.replace(':', ' ')}`);
  const kind = request.format === extension ? '' : ` ${request.format}`;
  const file =
    all.length === 1
      ? { name: perRecording ? all[0].name : `${stem}${kind}.${extension}`, bytes: all[0].bytes }
      : { name: `${stem} ${request.format}.zip`, bytes: zipFiles(all) };
  const isText = !['xlsx', 'parquet'].includes(extension);
  const head = isText ? new TextDecoder().decode(files.at(0)?.bytes.subarray(0, HEAD.bytes)).split(/\r?\n/) : [];
  return { ...report, file, count: files.length, head: head.slice(0, HEAD.lines) };
}
