import type { ByteSource } from '../core/bytes.ts';

export interface FolderEntry {
  name: string;
  kind: 'file' | 'directory';
}

export interface FileStat {
  size: number;
  /** Milliseconds since 1970. */
  modified: number;
}

export interface WriteOptions {
  /** Write only if the file still holds these bytes (null: does not exist); else throw ChangedOnDiskError. */
  expected?: Uint8Array | null;
}

/**
 * A project's folder, wherever it is. Paths are relative, joined by "/", and never leave the folder; "" is the folder
 * itself. When the folder itself is gone or closed to us, every method throws: nothing reports it as merely empty.
 */
export interface Folder {
  readonly name: string;
  /** Empty for a directory that does not exist. Leaves out the temporary files of unfinished writes. */
  list(directory: string): Promise<FolderEntry[]>;
  stat(path: string): Promise<FileStat | null>;
  /** The whole file, or null if there is none. */
  read(path: string): Promise<Uint8Array | null>;
  open(path: string): Promise<ByteSource>;
  /** Makes missing directories. A crash at any step leaves the old file or the new one. */
  write(path: string, bytes: Uint8Array, options?: WriteOptions): Promise<void>;
  /** Throws what a write would, in a folder that guards some files. For asking before long work. */
  checkWritable?(path: string): Promise<void>;
  /** Removes a file; does nothing if there is none. */
  remove(path: string): Promise<void>;
}

/** A file or directory that a view treats differently. With neither `to` nor `showsOriginal`, it is hidden. */
export interface Mount {
  path: string;
  /** What is read and written in its place. */
  to?: string;
  /** A file that is not at `to` is read from where it was. */
  showsOriginal?: boolean;
}

/** A folder with some places moved or hidden, and the rest read-only. The first mount that holds a path counts. */
export interface FolderView {
  mounts: readonly Mount[];
  /** What a write elsewhere is told. */
  refusal: string;
}

/** What a page sends to a worker so that it can open the same folder. */
export type BrowserFolderRef = (
  | { kind: 'handle'; handle: FileSystemDirectoryHandle; likely?: readonly string[] }
  | { kind: 'http'; name: string; url: string; token: string }
) & { view?: FolderView };

export class ChangedOnDiskError extends Error {
  override name = 'ChangedOnDiskError';

  constructor(path: string) {
    super(`${path}: the file was changed by something else in the meantime.`);
  }
}

export function isChangedOnDisk(error: unknown): boolean {
  return error instanceof Error && error.name === 'ChangedOnDiskError';
}
