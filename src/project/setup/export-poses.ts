import { zipSync } from 'fflate';
import { InputError, isCancellation, isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { fileNamePart } from '../../core/words.ts';
import type { JabsMapping } from '../../formats/jabs/pose-mapping.ts';
import { encodePose, type PoseExportFormat } from '../../formats/pose-export.ts';
import { fileProblem } from '../facts.ts';
import { baseName } from '../paths.ts';
import type { Project } from '../project.ts';
import { loadRecording } from '../recording.ts';

/** A download is held in memory, twice. */
const MAX_PACKED_BYTES = 2 ** 30;

export interface PoseExportOptions {
  ids: string[];
  format: PoseExportFormat;
  mapping?: JabsMapping;
}

export interface PoseExport {
  /** `path` is relative, and keeps the project's subfolders. */
  exported: { recording: string; path: string; swaps: number; leftOut: string[] }[];
  failed: { recording: string; problem: string }[];
}

const plainPath = (id: string) => id.replace(/\\|(?<=^|\/)\.*(?=\/)/g, '_');

/** Writes each recording's poses under their corrected identities. One that fails, fails alone. */
export async function exportPoses(
  project: Project,
  { ids, format, mapping }: PoseExportOptions,
  write: (path: string, bytes: Uint8Array) => Promise<unknown>,
  job: Job = {},
): Promise<PoseExport> {
  const result: PoseExport = { exported: [], failed: [] };
  for (const [done, id] of ids.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(done / ids.length, 'Exporting poses');
    try {
      const { pose, corrections } = await loadRecording(project, id);
      const { suffix, bytes, leftOut } = await encodePose(pose, format, mapping);
      const path = plainPath(id) + suffix;
      await write(path, bytes);
      result.exported.push({ recording: id, path, swaps: corrections.length, leftOut });
    } catch (error) {
      if (isCancellation(error)) throw error;
      result.failed.push({ recording: id, problem: isInputError(error) ? error.message : fileProblem(id, error) });
    }
  }
  return result;
}

/** The same as one file to download: a zip, if several recordings were asked for. */
export async function packPoses(project: Project, options: PoseExportOptions, job: Job) {
  const files = new Map<string, Uint8Array>();
  let size = 0;
  const keep = async (path: string, bytes: Uint8Array) => {
    if (size + bytes.length > MAX_PACKED_BYTES && size > 0)
      throw new InputError('The download has reached 1 GB. Export the rest with “boutline pose export”.');
    size += bytes.length;
    files.set(path, bytes);
  };
  const result = await exportPoses(project, options, keep, job);
  if (files.size === 0) return { ...result, file: undefined };
  const [[path, bytes]] = files;
  if (options.ids.length === 1) return { ...result, file: { name: baseName(path), bytes } };
  job.progress?.(1, 'Packing');
  const zip = zipSync(Object.fromEntries(files), { level: options.format === 'jabs' ? 0 : 1 });
  return { ...result, file: { name: `${fileNamePart(project.folder.name)} poses.zip`, bytes: zip } };
}
