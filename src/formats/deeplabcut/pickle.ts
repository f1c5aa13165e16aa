/** Tuples are lists here. */
type Pickled = string | number | null | Pickled[] | Map<Pickled, Pickled>;

const ESCAPES = new Map([
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
]);

const fromHex = (digits: string) => String.fromCodePoint(Math.min(parseInt(digits, 16), 0x10ffff));

/** A Python 2 string: quoted, with its UTF-8 bytes escaped. */
function byteString(literal: string): string {
  const bytes = literal
    .slice(1, -1)
    .replace(/\\(x[\da-f]{2}|.)/gi, (_, code: string) =>
      code.length > 1 ? fromHex(code.slice(1)) : (ESCAPES.get(code) ?? code),
    );
  return new TextDecoder().decode(Uint8Array.from(bytes, (character) => character.charCodeAt(0)));
}

/**
 * Reads a protocol 0 pickle of lists, tuples, dicts, strings and numbers, as pandas stores column names.
 * It builds data and never runs anything: for a pickle that asks for more, or is damaged, it returns undefined.
 */
export function parsePickle(text: string): Pickled | undefined {
  const stack: Pickled[] = [];
  const marks: number[] = [];
  const memo = new Map<string, Pickled>();
  let at = 0;
  const line = () => {
    const end = text.indexOf('\n', at);
    const argument = text.slice(at, end < 0 ? undefined : end);
    at += argument.length + 1;
    return argument;
  };
  const sinceMark = () => stack.splice(marks.pop() ?? stack.length);

  while (at < text.length) {
    const code = text[at++];
    if (code === '.') return stack.pop();
    else if (code === '(') marks.push(stack.length);
    else if (code === 'l' || code === 't') stack.push(sinceMark());
    else if (code === 'd' && sinceMark().length === 0) stack.push(new Map());
    else if (code === 'N') stack.push(null);
    else if (code === 'I' || code === 'L' || code === 'F') stack.push(parseFloat(line()));
    else if (code === 'V')
      stack.push(line().replace(/\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}/g, (escape) => fromHex(escape.slice(2))));
    else if (code === 'S') stack.push(byteString(line()));
    else if (code === 'p') memo.set(line(), stack.at(-1) ?? null);
    else if (code === 'g') stack.push(memo.get(line()) ?? null);
    else if (code === 'a' && Array.isArray(stack.at(-2))) (stack.at(-2) as Pickled[]).push(stack.pop()!);
    else if (code === 's' && stack.at(-3) instanceof Map) {
      const [key, value] = stack.splice(-2);
      (stack.at(-1) as Map<Pickled, Pickled>).set(key, value);
    } else return undefined;
  }
  return undefined;
}
