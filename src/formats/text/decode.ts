import { joinBytes } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { limits } from '../limits.ts';
import { describeContent, isGzip, utf16Encoding } from './content.ts';
import { gzipUnpacker, tooMuchText } from './gzip.ts';
import { decodeLegacy } from './legacy.ts';

/** UTF-8 if the bytes are valid as that, else the likeliest older code page. */
export function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeLegacy(bytes);
  }
}

/** The text of a whole file: gzipped or not, in UTF-8, UTF-16 or an older code page. An empty file gives ''. */
export function decodeText(bytes: Uint8Array, fileName: string): string {
  const plain = isGzip(bytes) ? joinBytes([...gzipUnpacker(fileName, limits.textBytes)(bytes, true)]) : bytes;
  if (plain.length === 0) return '';
  if (plain.length > limits.textBytes) throw tooMuchText(fileName, limits.textBytes);
  const content = describeContent(plain);
  if (content)
    throw fileError(fileName, `it is ${content}, where text was expected. Copy it again, or choose another file.`);
  const utf16 = utf16Encoding(plain);
  return utf16 ? new TextDecoder(utf16).decode(plain) : decodeBytes(plain);
}
