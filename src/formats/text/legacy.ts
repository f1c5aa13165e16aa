import { analyse } from 'chardet';

const SAMPLE_BYTES = 16 * 1024;

// Node 20 reads windows-1252 as Latin-1, losing € and curly quotes, unless it is streaming.
function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

const isLetter = (byte: number) => byte >= 0x80 || ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a);

/** The words that are not plain ASCII. The numbers around them would only drown a guess. */
function foreignWords(bytes: Uint8Array): Uint8Array {
  const words: number[] = [];
  for (let at = 0; at < bytes.length && words.length < SAMPLE_BYTES; at++) {
    if (bytes[at] < 0x80) continue;
    while (at > 0 && isLetter(bytes[at - 1])) at--;
    // The second byte of a Japanese or Chinese character may be any from 0x40 up.
    for (; words.length < SAMPLE_BYTES && (isLetter(bytes[at]) || (bytes[at - 1] >= 0x80 && bytes[at] >= 0x40)); at++)
      words.push(bytes[at]);
    words.push(0x20);
  }
  return Uint8Array.from(words);
}

const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;

/** Text that is not Unicode. Nothing marks its code page, so this is a guess, and Western European unless shown wrong. */
export function decodeLegacy(bytes: Uint8Array): string {
  const words = foreignWords(bytes);
  const western = decodeAs('windows-1252', words);
  // Western words have an accent here and there; other scripts, read as Western, are accents from end to end.
  if (count(western, /[^ -~]/g) > count(western, /[a-z]/gi) && /[^ -~]{3}/.test(western)) {
    for (const { name } of analyse(words)) {
      if (!/^(Shift_JIS|GB18030|EUC-|Big5|KOI8-R|windows-125[1356])/i.test(name)) continue;
      if (!decodeAs(name, words).includes('\ufffd')) return decodeAs(name, bytes);
    }
  }
  const accents = (text: string) => count(text, /[à-öø-ýß]/g);
  const isMac = accents(decodeAs('macintosh', words)) > 2 * count(western, /[À-ÖØ-öø-ýšž’“”–—…€°µ]/g);
  return decodeAs(isMac ? 'macintosh' : 'windows-1252', bytes);
}
