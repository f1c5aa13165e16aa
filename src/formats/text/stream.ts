import type { ByteSource } from '../../core/bytes.ts';
import { limits } from '../limits.ts';
import { isGzip, utf16Encoding } from './content.ts';
import { gzipUnpacker, tooMuchText } from './gzip.ts';

/** The first read is small, since most callers only want to see what the file is. */
const FIRST_BYTES = 32 * 1024;
const LARGEST_BYTES = 2 ** 20;

async function* unpackedPieces(source: ByteSource): AsyncGenerator<Uint8Array> {
  let unpack: ReturnType<typeof gzipUnpacker> | undefined;
  for (let at = 0, length = FIRST_BYTES; at < source.size; at += length, length = Math.min(2 * length, LARGEST_BYTES)) {
    const bytes = await source.read(at, at + length);
    if (at === 0 && isGzip(bytes)) unpack = gzipUnpacker(source.name, limits.tableBytes);
    if (unpack) yield* unpack(bytes, at + length >= source.size);
    else yield bytes;
  }
}

/** A text file piece by piece, unpacked, in an encoding where ASCII is itself: UTF-16 becomes UTF-8. */
export async function* textPieces(source: ByteSource): AsyncGenerator<Uint8Array> {
  if (source.size > limits.tableBytes) throw tooMuchText(source.name, limits.tableBytes);
  let decoder: TextDecoder | null | undefined;
  for await (let piece of unpackedPieces(source)) {
    if (decoder === undefined) {
      const utf16 = utf16Encoding(piece);
      decoder = utf16 && new TextDecoder(utf16);
      if (piece[0] === 0xef && piece[1] === 0xbb && piece[2] === 0xbf) piece = piece.subarray(3);
    }
    yield decoder ? new TextEncoder().encode(decoder.decode(piece, { stream: true })) : piece;
  }
}
