import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { ByteSource } from '../../core/bytes.ts';
import { isInputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { withSource } from '../files.ts';
import { findNamedFile } from '../named-files.ts';
import { paths } from '../paths.ts';
import type { Project } from '../project.ts';
import { recordingFinder } from '../setup/find-recordings.ts';
import { PLAN_FOLDER } from './plan-names.ts';

export interface Checksum {
  file: string;
  bytes: number;
  sha256: string;
}

const AT_ONCE = 64 * 2 ** 20;

/** The platform's hash is many times faster, but takes only whole files. */
export async function checksumOf(source: ByteSource): Promise<Checksum> {
  const { name: file, size: bytes } = source;
  if (bytes <= AT_ONCE) {
    const whole = (await source.read(0, bytes)) as Uint8Array<ArrayBuffer>;
    return { file, bytes, sha256: bytesToHex(new Uint8Array(await crypto.subtle.digest('SHA-256', whole))) };
  }
  const hash = sha256.create();
  for (let at = 0; at < bytes; at += AT_ONCE) hash.update(await source.read(at, at + AT_ONCE));
  return { file, bytes, sha256: bytesToHex(hash.digest()) };
}

/** Of the files in the project that a plan's results rest on. */
export async function checksumsOf(project: Project, plan: Plan, job: Job = {}): Promise<Checksum[]> {
  const chosen = plan.recordings?.flatMap(recordingFinder(project.recordings));
  const recordings = project.recordings.filter(({ id }) => chosen?.includes(id) ?? true);
  const labels = plan.tracks?.length ? [paths.annotations, paths.extraLabels, paths.predictions] : [];
  const named = [plan.tags, plan.clustering?.centroids].flatMap((name) => name ?? []);
  const found = await Promise.all(named.map((name) => findNamedFile(project.folder, PLAN_FOLDER, name)));
  const files = new Set([
    ...recordings.flatMap(({ id, pose }) => (pose ? [pose, ...[paths.swaps, ...labels].map((path) => path(id))] : [])),
    ...found.flatMap((path) => path ?? []),
    paths.settings,
    paths.jabsProject,
  ]);
  const checksums: Checksum[] = [];
  for (const [i, file] of [...files].entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / files.size, 'Taking checksums');
    try {
      if (await project.folder.stat(file))
        checksums.push({ ...(await withSource(project.folder, file, checksumOf)), file });
    } catch (error) {
      // The run has said what is wrong with such a file, or it lies outside the project.
      if (!isInputError(error)) throw error;
    }
  }
  return checksums;
}
