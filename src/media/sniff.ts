import { textAt } from './bytes.ts';

export type Container = 'AVI' | 'MP4' | 'Matroska' | 'MPEG-TS' | 'MPEG-PS' | 'ASF' | 'FLV' | 'MPEG video';

/** How much of a file's start the functions here can use. */
export const sniffLength = 1024;

const stillImageBrands = ['heic', 'heix', 'mif1', 'avif'];

function isTransportStream(head: Uint8Array): boolean {
  // Camcorders put four bytes of time before each packet. A text file can have a "G" anywhere, but has no zero byte.
  const syncs = (first: number, step: number) => [0, 1, 2].every((i) => head[first + i * step] === 0x47);
  return head.includes(0) && (syncs(0, 188) || syncs(4, 192));
}

export function containerOf(head: Uint8Array): Container | undefined {
  const starts = (text: string) => textAt(head, 0, text.length) === text;
  if (starts('RIFF') && textAt(head, 8) === 'AVI ') return 'AVI';
  if (textAt(head, 4) === 'ftyp') return stillImageBrands.includes(textAt(head, 8)) ? undefined : 'MP4';
  if (['moov', 'mdat', 'wide', 'free', 'skip'].includes(textAt(head, 4)) && head.includes(0)) return 'MP4';
  if (starts('\x1a\x45\xdf\xa3')) return 'Matroska';
  if (starts('\x30\x26\xb2\x75\x8e\x66\xcf\x11')) return 'ASF';
  if (starts('\0\0\x01\xba')) return 'MPEG-PS';
  if (starts('\0\0\x01\xb3')) return 'MPEG video';
  if (starts('FLV\x01')) return 'FLV';
  return isTransportStream(head) ? 'MPEG-TS' : undefined;
}

/** Whether a file that starts with these bytes is in a video container. 512 bytes are enough for every kind. */
export const looksLikeVideo = (head: Uint8Array): boolean => containerOf(head) !== undefined;

const otherKinds: [start: string, kind: string][] = [
  ['\x89HDF', 'an HDF5 file, such as a pose file'],
  ['\x89PNG', 'a PNG image'],
  ['\xff\xd8\xff', 'a JPEG image'],
  ['GIF8', 'a GIF image'],
  ['II*\0', 'a TIFF image'],
  ['MM\0*', 'a TIFF image'],
  ['PK\x03\x04', 'a ZIP archive'],
  ['\x1f\x8b', 'a gzip archive'],
  ['%PDF', 'a PDF document'],
  ['version https://git-lfs', 'a Git LFS pointer, whose video "git lfs pull" fetches'],
  ['\0\x05\x16\x07', 'the metadata that macOS keeps beside a file'],
];

/** What a file that is no video appears to be, to follow "it appears to be". */
export function describeOther(head: Uint8Array): string | undefined {
  const known = otherKinds.find(([start]) => textAt(head, 0, start.length) === start);
  if (known) return known[1];
  if (textAt(head, 8) === 'WAVE') return 'a sound file';
  if (head.every((byte) => byte === 0)) return 'a copy that never finished, since it starts with nothing but zeros';
  if (head.every((byte) => byte >= 32 || (byte >= 9 && byte <= 13))) {
    return /^\s*<(!doctype|html)/i.test(textAt(head, 0, 64)) ? 'a web page, as a failed download leaves' : 'text';
  }
  return undefined;
}
