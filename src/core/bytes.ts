/** Random access to one file, so that no reader needs all of it in memory. Whoever opens it closes it. */
export interface ByteSource {
  /** The path as the user knows it, for messages. */
  readonly name: string;
  readonly size: number;
  /** Bytes `[start, end)`, cut at the end of the file. */
  read(start: number, end: number): Promise<Uint8Array>;
  /** The same, for WebAssembly libraries that cannot wait. Works in workers and Node, never on a page's main thread. */
  readSync(start: number, end: number): Uint8Array;
  close(): void;
}

export function memorySource(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    size: bytes.length,
    read: (start, end) => Promise.resolve(bytes.subarray(start, end)),
    readSync: (start, end) => bytes.subarray(start, end),
    close() {},
  };
}

export function sameBytes(a: Uint8Array | null, b: Uint8Array | null): boolean {
  if (!a || !b) return a === b;
  if (a.length !== b.length) return false;
  // Every save compares megabytes, which is several times faster by words.
  const [left, right] = [a, b].map(({ buffer, byteOffset, length }) => new DataView(buffer, byteOffset, length));
  let i = 0;
  for (; i + 4 <= a.length; i += 4) if (left.getInt32(i, true) !== right.getInt32(i, true)) return false;
  for (; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
