import { Gunzip } from 'fflate';
import { fileError, isInputError } from '../../core/errors.ts';
import { formatCount } from '../../core/words.ts';
import { limits } from '../limits.ts';

/** Deflate expands at most about a thousandfold, so this bounds what one step can allocate. */
const STEP_BYTES = 16 * 1024;
const TRAILER_BYTES = 8;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function extendCrc(crc: number, bytes: Uint8Array): number {
  crc = ~crc;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc;
}

export function tooMuchText(file: string, maxBytes: number): Error {
  return fileError(
    file,
    `it holds more than ${formatCount(maxBytes / 2 ** 20)} MB of text, which is the limit. Split it into smaller files.`,
  );
}

/** Unpacks a gzip file piece by piece, within limits. fflate skips the checksum, so it is checked here. */
export function gzipUnpacker(file: string, maxBytes: number) {
  let pieces: Uint8Array[] = [];
  let [packed, unpacked, crc] = [0, 0, 0];
  let tail: number[] = [];
  const stream = new Gunzip((piece) => {
    unpacked += piece.length;
    if (unpacked > maxBytes) throw tooMuchText(file, maxBytes);
    if (unpacked > limits.gzipFreeBytes && unpacked > packed * limits.gzipRatio) {
      throw fileError(
        file,
        `it unpacks to over ${limits.gzipRatio} times its size, which is the limit. If you trust it, unpack it first.`,
      );
    }
    crc = extendCrc(crc, piece);
    pieces.push(piece);
  });
  stream.onmember = () => (crc = 0);
  const damaged = (cause?: unknown) => fileError(file, 'this gzip file is cut short or damaged. Copy it again.', cause);

  return function* unpack(bytes: Uint8Array, last: boolean): Generator<Uint8Array> {
    for (let at = 0; at < bytes.length; at += STEP_BYTES) {
      const step = bytes.subarray(at, at + STEP_BYTES);
      packed += step.length;
      try {
        stream.push(step, last && at + STEP_BYTES >= bytes.length);
      } catch (error) {
        throw isInputError(error) ? error : damaged(error);
      }
      yield* pieces.filter((piece) => piece.length > 0);
      pieces = [];
    }
    tail = [...tail, ...bytes.subarray(-TRAILER_BYTES)].slice(-TRAILER_BYTES);
    if (last && crc !== (tail[0] | (tail[1] << 8) | (tail[2] << 16) | (tail[3] << 24))) throw damaged();
  };
}
