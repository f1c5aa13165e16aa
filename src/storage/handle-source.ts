import { type ByteSource, sameBytes } from '../core/bytes.ts';
import { explainBrowserError, hasName } from './browser-errors.ts';
import { storageError } from './problems.ts';
import { clampRange, sampleSize, withReadAhead } from './ranges.ts';

// Only workers have it, so the DOM's types leave it out.
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export async function bytesOf(blob: Blob): Promise<Uint8Array> {
  return new Uint8Array(await blob.arrayBuffer());
}

function sampleOf(file: File): Promise<Uint8Array> {
  return bytesOf(file.size <= 2 * sampleSize ? file : new Blob([file.slice(0, sampleSize), file.slice(-sampleSize)]));
}

/**
 * A `File` stops being readable when its date changes, which backup and sync tools do without changing a byte. So a
 * failed read goes on with a fresh `File` if that has the same size, and begins and ends with the same bytes.
 */
export async function handleSource(path: string, first: File, reopen: () => Promise<File | null>): Promise<ByteSource> {
  const { size } = first;
  const sample = await sampleOf(first);
  let file = first;

  async function renew(): Promise<void> {
    const fresh = await reopen();
    if (!fresh) throw storageError(path, 'missing');
    if (fresh.size !== size || !sameBytes(await sampleOf(fresh), sample)) throw storageError(path, 'changed');
    file = fresh;
  }

  return {
    name: path,
    size,
    async read(start, end) {
      const read = () => bytesOf(file.slice(...clampRange(start, end, size)));
      try {
        return await read().catch((error: unknown) =>
          isStaleFile(error) ? renew().then(read) : Promise.reject(error),
        );
      } catch (error) {
        throw explainBrowserError(path, error);
      }
    },
    readSync: withReadAhead(size, (start, end) => {
      try {
        return new Uint8Array(new FileReaderSync().readAsArrayBuffer(file.slice(start, end)));
      } catch (error) {
        // A fresh File cannot be had without waiting: this read fails, and a later one may work.
        if (isStaleFile(error)) renew().catch(() => {});
        throw explainBrowserError(path, error);
      }
    }),
    close() {},
  };
}

export function isStaleFile(error: unknown): boolean {
  return hasName(error, 'NotReadableError', 'NotFoundError');
}
