import { joinBytes } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { isGzip, utf16Encoding } from '../text/content.ts';
import { decodeText } from '../text/decode.ts';
import { childrenOf, escapeXml, parseXml } from '../text/xml.ts';
import { isAnvil } from './read.ts';

/** Comments and CDATA are matched too, so that nothing inside them is taken for the coder. */
const CODER =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|(<(?:\w+:)?info\s[^<>]*?(?<=\s)key\s*=\s*["']coder["'][^<>]*(?<!\/)>)([^]*?)<\/(?:\w+:)?info\s*>/g;

export function readAnvilHead(bytes: Uint8Array, file: string): { coder: string; video?: string } {
  const text = decodeText(bytes, file);
  const root = text.trimStart().startsWith('<') ? parseXml(text, file) : undefined;
  if (!root || !isAnvil(root)) throw fileError(file, 'it is not an Anvil file.');
  const [head] = childrenOf(root, 'head');
  const coder = childrenOf(head, 'info').find(({ attributes }) => attributes.get('key') === 'coder')?.text;
  if (!coder) throw fileError(file, 'it names no coder. Add one in Anvil.');
  return { coder, video: childrenOf(head, 'video').at(0)?.attributes.get('src') };
}

/** One character for each byte, or for each two in UTF-16, so that a place in the text is a place in the file. */
function codeUnits(bytes: Uint8Array) {
  const wide = utf16Encoding(bytes);
  const text = new TextDecoder(wide ?? 'latin1', { ignoreBOM: true }).decode(bytes);
  const widen = (code: number) => (!wide ? [code] : wide === 'utf-16le' ? [code, 0] : [0, code]);
  const encodeAscii = (ascii: string) => Uint8Array.from([...ascii].flatMap((sign) => widen(sign.charCodeAt(0))));
  return { text, width: wide ? 2 : 1, encodeAscii };
}

/** The file with another coder. Every other byte stays as it is. */
export function renameCoder(bytes: Uint8Array, name: string, file: string): Uint8Array {
  if (isGzip(bytes)) throw fileError(file, 'it is compressed. Unpack it first.');
  const { text, width, encodeAscii } = codeUnits(bytes);
  const found = [...text.matchAll(CODER)].find((match) => match[1]);
  if (found) {
    const start = found.index + found[1].length;
    // Character numbers read the same in every encoding.
    const ascii = escapeXml(name).replace(/[^ -~]/gu, (sign) => `&#${sign.codePointAt(0)};`);
    const [before, after] = [bytes.subarray(0, start * width), bytes.subarray((start + found[2].length) * width)];
    const renamed = joinBytes([before, encodeAscii(ascii), after]);
    if (readAnvilHead(renamed, file).coder === name) return renamed;
  }
  throw fileError(file, `its coder cannot be changed to “${name}” without touching the rest. Change it in Anvil.`);
}
