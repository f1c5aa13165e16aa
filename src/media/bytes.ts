import type { ByteSource } from '../core/bytes.ts';

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const textAt = (bytes: Uint8Array, start: number, length = 4) =>
  String.fromCharCode(...bytes.subarray(start, start + length));

export const asciiBytes = (text: string) => new TextEncoder().encode(text);

/**
 * Serves small reads from one larger block, since each read of a browser's file costs nearly as much as a block. After
 * a jump someone is waiting, so that block is smaller.
 */
export function readAhead(source: ByteSource, blockSize: number): Pick<ByteSource, 'read' | 'readSync'> {
  let block: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array() };
  const holds = (start: number, end: number) =>
    start >= block.start && Math.min(end, source.size) <= block.start + block.bytes.length;
  const reach = (start: number, end: number) =>
    Math.max(end, start + (Math.abs(start - block.start) > 4 * blockSize ? blockSize >> 3 : blockSize));
  const cut = (start: number, end: number) => block.bytes.subarray(start - block.start, end - block.start);
  return {
    async read(start, end) {
      if (start >= source.size) return new Uint8Array();
      if (!holds(start, end)) block = { start, bytes: await source.read(start, reach(start, end)) };
      return cut(start, end);
    },
    readSync(start, end) {
      if (start >= source.size) return new Uint8Array();
      if (!holds(start, end)) block = { start, bytes: source.readSync(start, reach(start, end)) };
      return cut(start, end);
    },
  };
}
