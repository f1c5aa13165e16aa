/** What files that are not text start with. `.` stands for any byte. */
const SIGNATURES: [RegExp, string][] = [
  [/^\x89HDF/, 'an HDF5 file'],
  [/^PAR1/, 'a Parquet table'],
  [/^PK[^ -~]/, 'an Excel workbook or a zip archive'],
  [/^\xd0\xcf.\xe0/s, 'an old Excel or Word file'],
  [/^....(ftyp|moov|mdat)|^RIFF....AVI |^.E\xdf\xa3/s, 'a video'],
  [/^\x89PNG|^\xff\xd8\xff|^GIF8[79]a/, 'a picture'],
  [/^%PDF-/, 'a PDF document'],
  [/^\x80[^ -~]/, 'a Python pickle'],
  [/^\x93NUMPY/, 'a NumPy array'],
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB file'],
  [/^\0.{7}Mac OS X/s, "macOS's hidden notes on another file"],
];

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 0x09;

/** UTF-16 is known by its byte order mark or, without one, by a zero beside most Latin letters. */
export function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(256, bytes.length >> 1);
  let [little, big] = [0, 0];
  for (let i = 0; i < pairs; i++) {
    if (bytes[2 * i] >= 9 && bytes[2 * i + 1] === 0) little++;
    if (bytes[2 * i] === 0 && bytes[2 * i + 1] >= 9) big++;
  }
  if (little > 0.7 * pairs) return 'utf-16le';
  return big > 0.7 * pairs ? 'utf-16be' : null;
}

/** What a file appears to be from its first bytes, to follow "it is". Null for text. */
export function describeContent(bytes: Uint8Array): string | null {
  if (bytes.length === 0) return 'empty';
  if (isGzip(bytes)) return 'a gzip archive';
  const head = bytes.subarray(0, 512);
  const start = String.fromCharCode(...head.subarray(0, 32));
  const known = SIGNATURES.find(([signature]) => signature.test(start));
  if (known) return known[1];
  if (head.every((byte) => byte === 0)) return 'filled with zeros, as after an unfinished copy';
  return head.includes(0) && !utf16Encoding(head) ? 'binary data' : null;
}
