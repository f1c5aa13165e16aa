import type { ByteSource } from '../../core/bytes.ts';
import { readAhead, textAt, viewOf } from '../bytes.ts';
import { type AviHeader, padded } from './header.ts';

/** The video's chunks in the order of the file, empty ones included. A start is that of the data, past the name. */
export interface Chunks {
  starts: number[];
  sizes: number[];
  keys: boolean[];
}

export const noChunks = (): Chunks => ({ starts: [], sizes: [], keys: [] });

function add(chunks: Chunks, start: number, size: number, key: boolean): void {
  chunks.starts.push(start);
  chunks.sizes.push(size);
  chunks.keys.push(key);
}

export const isVideoChunk = (name: string, stream: string) => name === `${stream}dc` || name === `${stream}db`;

const knownName = /^(\d\d(d[bc]|wb|tx|pc|ix)|ix\d\d|idx1|JUNK|LIST|RIFF)$/;

async function readOpenDmlIndex(source: ByteSource, superIndex: Uint8Array): Promise<Chunks> {
  const chunks = noChunks();
  const parts = viewOf(superIndex);
  for (let at = 24, left = parts.getUint32(4, true); left > 0 && at + 16 <= superIndex.length; left--, at += 16) {
    const start = Number(parts.getBigUint64(at, true));
    const end = start + Math.min(parts.getUint32(at + 8, true), 1 << 26);
    if (end > source.size) break;
    const bytes = await source.read(start, Math.min(source.size, end + 8));
    if (bytes.length < 32 || !/ix|indx/.test(textAt(bytes, 0))) break;
    const view = viewOf(bytes);
    const [count, base] = [view.getUint32(12, true), Number(view.getBigUint64(20, true))];
    if (view.getUint16(8, true) !== 2 || 32 + count * 8 > bytes.length) break;
    for (let entry = 32; entry < 32 + count * 8; entry += 8) {
      const size = view.getUint32(entry + 4, true);
      add(chunks, base + view.getUint32(entry, true), size & 0x7fffffff, size >>> 31 === 0);
    }
  }
  return chunks;
}

async function readOldIndex(source: ByteSource, { moviStart, moviEnd, stream }: AviHeader): Promise<Chunks> {
  const chunks = noChunks();
  if (moviEnd + 8 > source.size) return chunks;
  const head = await source.read(moviEnd, moviEnd + 8);
  if (textAt(head, 0) !== 'idx1') return chunks;
  const bytes = await source.read(moviEnd + 8, moviEnd + 8 + Math.min(viewOf(head).getUint32(4, true), 1 << 27));
  if (bytes.length < 16) return chunks;
  const view = viewOf(bytes);
  // Writers count either from the word "movi" or from the start of the file.
  const base = view.getUint32(8, true) < moviStart ? moviStart : 0;
  const kinds = new Map<number, 'video' | 'other' | 'damaged'>();
  for (let at = 0; at + 16 <= bytes.length; at += 16) {
    const code = view.getUint32(at);
    if (!kinds.has(code)) {
      const name = textAt(bytes, at);
      kinds.set(
        code,
        isVideoChunk(name, stream) ? 'video' : knownName.test(name) || name === 'rec ' ? 'other' : 'damaged',
      );
    }
    if (kinds.get(code) === 'damaged') break;
    if (kinds.get(code) !== 'video') continue;
    add(chunks, base + view.getUint32(at + 8, true) + 8, view.getUint32(at + 12, true), (bytes[at + 4] & 0x10) !== 0);
  }
  return chunks;
}

/** What the file's index lists, as far as it is orderly and inside the file. */
export async function readIndex(source: ByteSource, header: AviHeader): Promise<Chunks> {
  const { superIndex } = header;
  let chunks = superIndex && superIndex.length >= 40 ? await readOpenDmlIndex(source, superIndex) : noChunks();
  if (chunks.starts.length === 0) chunks = await readOldIndex(source, header);
  let good = 0;
  for (let end = header.moviStart; good < chunks.starts.length; good++) {
    if (chunks.starts[good] < end + 8) break;
    end = chunks.starts[good] + chunks.sizes[good];
    if (end > source.size) break;
  }
  chunks.starts.length = chunks.sizes.length = chunks.keys.length = good;
  return chunks;
}

interface Walk {
  /** The last chunk runs past the end of the file. */
  cutOff: boolean;
  /** How many chunks came before the first stretch that had to be skipped. */
  damagedAfter?: number;
}

/** Adds the chunks that follow the last one known, by reading through the file. */
export async function walkChunks(
  source: ByteSource,
  { moviStart, stream }: AviHeader,
  chunks: Chunks,
  isKey: (start: Uint8Array) => boolean,
): Promise<Walk> {
  const { read } = readAhead(source, 1 << 20);
  const last = chunks.starts.length - 1;
  let at = last < 0 ? moviStart + 4 : chunks.starts[last] + padded(chunks.sizes[last]);
  let skipped = false;
  let damagedAfter;

  async function nextVideoChunk(from: number): Promise<number> {
    for (let start = from; start < source.size; start += 1 << 16) {
      const block = await read(start, start + (1 << 16) + 8);
      for (let i = block.indexOf(0x64, 2); i >= 0 && i + 6 <= block.length; i = block.indexOf(0x64, i + 1)) {
        if (!isVideoChunk(textAt(block, i - 2), stream)) continue;
        const end = start + i + 6 + padded(viewOf(block).getUint32(i + 2, true));
        if (end === source.size) return start + i - 2;
        if (end < source.size && knownName.test(textAt(await source.read(end, end + 4), 0))) return start + i - 2;
      }
    }
    return source.size;
  }

  while (at + 8 <= source.size) {
    const head = await read(at, at + 4096);
    const [name, size] = [textAt(head, 0), viewOf(head).getUint32(4, true)];
    if (name === 'RIFF' || name === 'LIST') {
      at += 12;
    } else if (at + 8 + size > source.size || !/^[\w ]{4}$/.test(name)) {
      at = await nextVideoChunk(at + 1);
      if (at === source.size) return { cutOff: isVideoChunk(name, stream), damagedAfter };
      skipped = true;
    } else {
      if (isVideoChunk(name, stream)) {
        if (skipped) damagedAfter ??= chunks.starts.length;
        add(chunks, at + 8, size, isKey(head.subarray(8, 8 + size)));
      }
      at += 8 + padded(size);
    }
  }
  return { cutOff: false, damagedAfter };
}
