import { type Document, isAlias, isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml';
import { fileError, type InputError, messageOf } from '../../core/errors.ts';

const UNQUOTED_SIGN = /^[\s-]*(>=?|[|&])\s*:/;

/** A parsed YAML file whose errors give the line. */
export class YamlFile {
  readonly #name: string;
  readonly #lines = new LineCounter();
  readonly #document: Document;

  constructor(text: string, name: string) {
    this.#name = name;
    // Text pasted from a web page is indented with no-break spaces, and may bring its code fence along.
    const plain = text
      .replace(/\r\n?/g, '\n')
      .replaceAll('\u00a0', ' ')
      .replace(/^```\w*$/gm, '');
    const lines = plain.split('\n');
    const signed = lines.findIndex((line) => UNQUOTED_SIGN.test(line));
    if (signed >= 0) {
      const sign = UNQUOTED_SIGN.exec(lines[signed])?.[1];
      throw fileError(name, `line ${signed + 1}: ${sign} has another meaning in YAML. Put it in quotes: '${sign}'.`);
    }
    try {
      this.#document = parseDocument(plain, { lineCounter: this.#lines, prettyErrors: false });
    } catch (error) {
      throw fileError(name, `it is not valid YAML (${messageOf(error)}).`, error);
    }
    const [error] = this.#document.errors;
    if (!error) return;
    const cause = error.code === 'MULTIPLE_DOCS' ? 'it holds several documents, divided by ---' : error.message;
    throw fileError(name, `line ${this.#lines.linePos(error.pos[0]).line}: it is not valid YAML (${cause}).`);
  }

  get root(): unknown {
    return this.#document.contents;
  }

  lineOf(node: unknown): number {
    return isNode(node) && node.range ? this.#lines.linePos(node.range[0]).line : 1;
  }

  error(node: unknown, problem: string): InputError {
    return fileError(this.#name, `line ${this.lineOf(node)}: ${problem}`);
  }

  /** What an alias stands for; any other node as it is. */
  resolve(node: unknown): unknown {
    if (!isAlias(node)) return node;
    const target = node.resolve(this.#document);
    if (!target) throw this.error(node, `nothing above is marked &${node.source}.`);
    return target;
  }

  /** A single value as it was written; undefined for a list, a map or nothing. */
  textOf(node: unknown): string | undefined {
    const own = this.resolve(node);
    return isScalar(own) && own.value !== null ? (own.source ?? '').trim() : undefined;
  }

  /** A map's entries, with their keys in lower case; undefined for anything else. */
  entriesOf(node: unknown): { name: string; key: unknown; value: unknown }[] | undefined {
    const own = this.resolve(node);
    if (!isMap(own)) return undefined;
    const nameOf = (key: unknown) => (this.textOf(key) ?? '').replace(/[‘’“”]/g, '').toLowerCase();
    return own.items.map(({ key, value }) => ({ name: nameOf(key), key, value }));
  }
}
