import { Zip, ZipPassThrough } from 'fflate';
import type { Job } from '../../core/job.ts';
import { download } from '../ui/download.ts';

/** One download that is filled file by file, so that they need not all be in memory. */
export function zipDownload(name: string, job: Job) {
  const pieces: Blob[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(new Blob([piece as BlobPart]));
  });
  return {
    add(path: string, bytes: Uint8Array): void {
      job.signal?.throwIfAborted();
      const entry = new ZipPassThrough(path);
      zip.add(entry);
      entry.push(bytes, true);
    },
    finish(): void {
      zip.end();
      download(name, new Blob(pieces));
    },
  };
}
