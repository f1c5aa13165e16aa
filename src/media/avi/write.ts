import { joinBytes } from '../../core/bytes.ts';
import { asciiBytes } from '../bytes.ts';
import { bitmapHeaderSize, padded } from './header.ts';

const words = (...values: number[]) => new Uint8Array(Uint32Array.from(values).buffer);

const chunk = (name: string, ...parts: Uint8Array[]): Uint8Array[] => {
  const size = parts.reduce((sum, part) => sum + part.length, 0);
  return [asciiBytes(name), words(size), ...parts, new Uint8Array(size % 2)];
};

export function makeBitmapInfo(fourcc: string, width: number, height: number, extra?: Uint8Array): Uint8Array {
  const planesAndDepth = 1 | (24 << 16);
  const size = bitmapHeaderSize + (extra?.length ?? 0);
  const fields = [words(size, width, height, planesAndDepth), asciiBytes(fourcc), words(0, 0, 0, 0, 0)];
  return joinBytes(extra ? [...fields, extra] : fields);
}

/** The least AVI that holds these packets, with the position of each one's data. */
export function writeAvi(
  bitmapInfo: Uint8Array,
  packets: readonly Uint8Array[],
): { bytes: Uint8Array; starts: number[] } {
  const count = packets.length;
  const mainHeader = chunk(
    'avih',
    words(40_000, 0, 0, 0, count, 0, 1, 0),
    bitmapInfo.subarray(4, 12),
    words(0, 0, 0, 0),
  );
  const streamHeader = chunk(
    'strh',
    asciiBytes('vids'),
    bitmapInfo.subarray(16, 20),
    words(0, 0, 0, 1, 25, 0, count, 0, 0, 0, 0, 0),
  );
  const stream = chunk('LIST', asciiBytes('strl'), ...streamHeader, ...chunk('strf', bitmapInfo));
  const header = joinBytes(chunk('LIST', asciiBytes('hdrl'), ...mainHeader, ...stream));
  const moviStart = 12 + header.length + 8;
  let end = moviStart + 4;
  const starts = packets.map(({ length }) => (end += 8 + padded(length)) - padded(length));
  const bytes = joinBytes([
    ...[asciiBytes('RIFF'), words(end - 8), asciiBytes('AVI '), header],
    ...[asciiBytes('LIST'), words(end - moviStart), asciiBytes('movi')],
    ...packets.flatMap((packet) => chunk('00dc', packet)),
  ]);
  return { bytes, starts };
}
