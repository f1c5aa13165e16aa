import { analyse } from 'chardet';

const SAMPLE_BYTES = 16 * 1024;
const OTHER_SCRIPTS = ['windows-1251', 'Shift_JIS', 'GB18030', 'EUC-KR', 'Big5', 'EUC-JP', 'windows-1253'];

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

/** The wrong code page gives symbols, half-width kana, or capitals in the middle of words. */
const areWords = (text: string) => /^[ -~\p{L}]+$/u.test(text) && !/[\uff61-\uff9f]|\p{Ll}(?![A-Z])\p{Lu}/u.test(text);

const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;

/** Text that is not Unicode. Nothing marks its code page, so this is a guess, and Western European unless shown wrong. */
export function decodeLegacy(bytes: Uint8Array): string {
  const words = foreignWords(bytes);
  const asUtf8 = decodeAs('utf-8', words);
  // A stray byte does not make a UTF-8 file anything else.
  if (count(asUtf8, /[^ -~\ufffd]/g) > 2 * count(asUtf8, /\ufffd/g)) return decodeAs('utf-8', bytes);
  const western = decodeAs('windows-1252', words);
  // Western words have an accent here and there; other scripts, read as Western, are accents from end to end.
  if (count(western, /[^ -~]/g) > count(western, /[a-z]/gi) && /[^ -~]{3}/.test(western)) {
    if (words.length > 8 && /^[ -~\p{Script=Hangul}]+$/u.test(decodeAs('EUC-KR', words)))
      return decodeAs('EUC-KR', bytes);
    const guesses = analyse(words).flatMap(({ name, confidence }) =>
      confidence > 10 && OTHER_SCRIPTS.includes(name) ? name : [],
    );
    // A few words are too little for chardet alone, so a code page must also make letters of them.
    const encoding = [...guesses, ...OTHER_SCRIPTS].find((name) => areWords(decodeAs(name, words)));
    if (encoding) return decodeAs(encoding, bytes);
  }
  const accents = (text: string) => count(text, /[à-öø-ýß]/g);
  const isMac = accents(decodeAs('macintosh', words)) > 2 * count(western, /[À-ÖØ-öø-ýšž’“”–—…€°µ]/g);
  return decodeAs(isMac ? 'macintosh' : 'windows-1252', bytes);
}
