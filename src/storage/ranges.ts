/** `[start, end)` cut to a file of `size` bytes. */
export function clampRange(start: number, end: number, size: number): [start: number, end: number] {
  const from = Math.min(Math.max(start, 0), size);
  return [from, Math.min(Math.max(end, from), size)];
}

/** An open file counts as unchanged while its size, and this many bytes at each end, stay the same. */
export const sampleSize = 8192;

type ReadSync = (start: number, end: number) => Uint8Array;

const blockSize = 128 * 1024;
const blocksKept = 8;

/** HDF5 and ffmpeg make thousands of tiny reads, and in a browser each one is a round trip to another process. */
export function withReadAhead(size: number, read: ReadSync): ReadSync {
  const blocks = new Map<number, Uint8Array>();
  return (from, to) => {
    const [start, end] = clampRange(from, to, size);
    if (start === end) return new Uint8Array();
    const blockStart = start - (start % blockSize);
    const blockEnd = Math.min(blockStart + blockSize, size);
    if (end > blockEnd) return read(start, end);
    const block = blocks.get(blockStart) ?? read(blockStart, blockEnd);
    // A Map keeps the order of insertion, so its first key is the least recently used.
    blocks.delete(blockStart);
    blocks.set(blockStart, block);
    if (blocks.size > blocksKept) blocks.delete(blocks.keys().next().value!);
    return block.slice(start - blockStart, end - blockStart);
  };
}
