import { readSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import type { ByteSource } from '../core/bytes.ts';
import { fileError } from '../core/errors.ts';
import { storageError } from './problems.ts';
import { clampRange } from './ranges.ts';
import { explainSystemError } from './system-errors.node.ts';

// One call to the operating system reads less than 2 GiB.
const longestRead = 2 ** 30;

/** `name` is what messages call the file. */
export async function openFileSource(path: string, name = path): Promise<ByteSource> {
  const fail = (error: unknown): never => {
    throw explainSystemError(name, error);
  };
  // Looked at first, because opening a pipe would wait forever.
  const found = await stat(path).catch(fail);
  if (found.isDirectory()) throw fileError(name, 'this is a folder. Name a file instead.');
  if (!found.isFile()) throw fileError(name, 'this is a pipe or a device. Save its contents to a file first.');
  const file = await open(path, 'r').catch(fail);
  const { size } = await file.stat().catch(fail);

  const progress = (bytesRead: number) => {
    if (bytesRead === 0) throw storageError(name, 'changed');
    return bytesRead;
  };
  return {
    name,
    size,
    async read(from, to) {
      const [start, end] = clampRange(from, to, size);
      const bytes = new Uint8Array(end - start);
      for (let done = 0; done < bytes.length;) {
        const length = Math.min(bytes.length - done, longestRead);
        done += progress((await file.read(bytes, done, length, start + done).catch(fail)).bytesRead);
      }
      return bytes;
    },
    readSync(from, to) {
      const [start, end] = clampRange(from, to, size);
      const bytes = new Uint8Array(end - start);
      try {
        for (let done = 0; done < bytes.length;) {
          done += progress(readSync(file.fd, bytes, done, Math.min(bytes.length - done, longestRead), start + done));
        }
      } catch (error) {
        fail(error);
      }
      return bytes;
    },
    // Nothing was written, so a failure to close loses nothing.
    close: () => void file.close().catch(() => {}),
  };
}

export async function withFile<T>(path: string, use: (source: ByteSource) => Promise<T>): Promise<T> {
  const source = await openFileSource(path);
  try {
    return await use(source);
  } finally {
    source.close();
  }
}
