import { sameBytes } from '../core/bytes.ts';
import type { ByteSource } from '../core/bytes.ts';
import { type Folder, isChangedOnDisk } from '../storage/folder.ts';

const MAX_DEPTH = 12;
const MAX_ATTEMPTS = 8;

/** The paths of all files below `directory`, leaving out hidden ones and the directories that `skip` names. */
export async function listFiles(
  folder: Folder,
  directory: string,
  skip: (path: string) => boolean = () => false,
): Promise<string[]> {
  const found = await Promise.all(
    (await folder.list(directory)).map(async ({ name, kind }) => {
      const path = directory ? `${directory}/${name}` : name;
      if (name.startsWith('.')) return [];
      if (kind === 'file') return [path];
      return skip(path) || path.split('/').length > MAX_DEPTH ? [] : listFiles(folder, path, skip);
    }),
  );
  return found.flat();
}

export async function withSource<T>(folder: Folder, path: string, use: (source: ByteSource) => Promise<T>): Promise<T> {
  const source = await folder.open(path);
  try {
    return await use(source);
  } finally {
    source.close();
  }
}

/** Runs a read-then-write again when another writer came in between. */
export async function retryOnChange<T>(attempt: () => Promise<T>): Promise<T> {
  for (let attempts = 1; ; attempts++) {
    try {
      return await attempt();
    } catch (error) {
      if (!isChangedOnDisk(error) || attempts === MAX_ATTEMPTS) throw error;
    }
  }
}

/** Changes a file without overwriting what someone else wrote meanwhile. Writes nothing if `update` changes nothing. */
export function updateFile<T>(
  folder: Folder,
  path: string,
  codec: { parse: (bytes: Uint8Array | null) => T; encode: (value: T) => Uint8Array },
  update: (value: T) => T,
): Promise<T> {
  return retryOnChange(async () => {
    const expected = await folder.read(path);
    const before = codec.parse(expected);
    const after = update(before);
    const bytes = codec.encode(after);
    if (!sameBytes(bytes, codec.encode(before))) await folder.write(path, bytes, { expected });
    return after;
  });
}

/** Like `Promise.all(items.map(work))`, with at most `limit` running at once. */
export async function mapLimited<T, R>(items: readonly T[], limit: number, work: (item: T) => Promise<R>) {
  const results: R[] = [];
  let next = 0;
  const run = async () => {
    for (let i = next++; i < items.length; i = next++) results[i] = await work(items[i]);
  };
  await Promise.all(Array.from({ length: limit }, run));
  return results;
}
