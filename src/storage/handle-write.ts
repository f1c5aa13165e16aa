import { hasName } from './browser-errors.ts';
import { temporaryName } from './paths.ts';

/** Runs as the last step before the new bytes take the file's name, and throws to keep the old file. */
type Check = () => Promise<void>;

type MovableHandle = FileSystemFileHandle & { move?: (name: string) => Promise<void> };

/** The browser writes to a swap file and renames it on close. Unlike a move, this keeps the file's mode. */
export async function rewriteFile(file: FileSystemFileHandle, bytes: Uint8Array, check?: Check): Promise<void> {
  const writer = await file.createWritable();
  try {
    await writer.write(bytes as Uint8Array<ArrayBuffer>);
    await check?.();
    await writer.close();
  } catch (error) {
    // The first failure is the one to report; a stream that has failed cannot be aborted as well.
    await writer.abort().catch(() => {});
    throw error;
  }
}

/** A new file is empty until its writer closes, so it is filled under another name first. */
export async function createFile(parent: FileSystemDirectoryHandle, name: string, bytes: Uint8Array, check: Check) {
  const temporary = temporaryName();
  const file: MovableHandle = await parent.getFileHandle(temporary, { create: true });
  let moved = false;
  try {
    if (file.move) {
      await rewriteFile(file, bytes);
      await check();
      moved = await file.move(name).then(() => true, falseIfUnsupported);
    }
  } finally {
    if (!moved) await parent.removeEntry(temporary).catch(() => {});
  }
  if (!moved) await createInPlace(parent, name, bytes, check);
}

/** Some browsers have move() but allow it only in their private file system, or only just after a click. */
function falseIfUnsupported(error: unknown): false {
  if (hasName(error, 'NotSupportedError', 'NotAllowedError')) return false;
  throw error;
}

/** While a file of this name lies beside it, an empty file counts as not there. */
export function unfinishedMarker(name: string): string {
  return temporaryName(`new-${name}`);
}

async function createInPlace(parent: FileSystemDirectoryHandle, name: string, bytes: Uint8Array, check: Check) {
  await check();
  await parent.getFileHandle(unfinishedMarker(name), { create: true });
  const file = await parent.getFileHandle(name, { create: true });
  try {
    await rewriteFile(file, bytes, check);
  } catch (error) {
    // Other tools know nothing of the marker, and would take the empty file for a damaged one.
    await removeIfEmpty(parent, file).catch(() => {});
    throw error;
  }
  await parent.removeEntry(unfinishedMarker(name));
}

async function removeIfEmpty(parent: FileSystemDirectoryHandle, file: FileSystemFileHandle): Promise<void> {
  if ((await file.getFile()).size === 0) await parent.removeEntry(file.name);
  await parent.removeEntry(unfinishedMarker(file.name));
}
