import type { ByteSource } from '../../core/bytes.ts';
import { textAt, viewOf } from '../bytes.ts';

export interface AviHeader {
  /** The two digits that start the names of the video's chunks. */
  stream: string;
  /** Chunks per second, empty ones included. */
  rate: number;
  statedFrames: number;
  bitmapInfo: Uint8Array;
  /** The body of the OpenDML index of indexes, which files over 1 GB need. */
  superIndex?: Uint8Array;
  /** Where the word "movi" is, and where its list says that it ends. */
  moviStart: number;
  moviEnd: number;
}

export const bitmapHeaderSize = 40;
const maxHeaderSize = 1 << 24;

export const padded = (size: number) => size + (size % 2);

function* chunksIn(bytes: Uint8Array): Generator<{ name: string; body: Uint8Array }, void> {
  for (let at = 0; at + 8 <= bytes.length;) {
    const size = viewOf(bytes).getUint32(at + 4, true);
    const body = bytes.subarray(at + 8, at + 8 + size);
    yield textAt(bytes, at) === 'LIST'
      ? { name: textAt(body, 0), body: body.subarray(4) }
      : { name: textAt(bytes, at), body };
    at += 8 + padded(size);
  }
}

function findVideoStream(headerList: Uint8Array): Omit<AviHeader, 'moviStart' | 'moviEnd'> | undefined {
  const streams = [...chunksIn(headerList)].filter(({ name }) => name === 'strl');
  for (const [number, { body }] of streams.entries()) {
    const parts = new Map([...chunksIn(body)].map((chunk) => [chunk.name, chunk.body]));
    const [header, bitmapInfo] = [parts.get('strh'), parts.get('strf')];
    if (!header || header.length < 36 || textAt(header, 0) !== 'vids') continue;
    if (!bitmapInfo || bitmapInfo.length < bitmapHeaderSize) continue;
    const field = (at: number) => viewOf(header).getUint32(at, true);
    const stream = String(number).padStart(2, '0');
    return { stream, rate: field(24) / field(20), statedFrames: field(32), bitmapInfo, superIndex: parts.get('indx') };
  }
  return undefined;
}

export async function readAviHeader(source: ByteSource): Promise<AviHeader> {
  let video;
  for (let at = 12, seen = 0; at + 12 <= source.size && seen < 64; seen++) {
    const head = await source.read(at, at + 12);
    const end = at + 8 + padded(viewOf(head).getUint32(4, true));
    const list = textAt(head, 0) === 'LIST' && textAt(head, 8);
    if (list === 'hdrl')
      video = findVideoStream(await source.read(at + 12, Math.min(Math.max(end, at + 12), at + maxHeaderSize)));
    if (list === 'movi') {
      if (!video) throw new Error('its header describes no video');
      return { ...video, moviStart: at + 8, moviEnd: end };
    }
    at = end;
  }
  throw new Error('it ends before its first frame');
}
