import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { fileError, messageOf } from '../../core/errors.ts';
import { checkLimit, limits } from '../limits.ts';

export interface XmlElement {
  name: string;
  attributes: Map<string, string>;
  children: XmlElement[];
  text: string;
}

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** Only XML's own five entities and character numbers, so that nothing can expand. */
function unescapeXml(text: string): string {
  return text.replace(
    /&(?:#x([\da-f]{1,6})|#(\d{1,7})|(\w{2,4}));/gi,
    (whole, hex?: string, decimal?: string, name?: string) => {
      if (name) return ENTITIES.get(name) ?? whole;
      const code = hex ? parseInt(hex, 16) : Number(decimal);
      return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
    },
  );
}

/** For text and attributes. XML cannot hold most control characters at all. */
export function escapeXml(text: string): string {
  const legal = text.replace(/(?![\t\n\r])\p{Cc}/gu, ' ');
  return legal.replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

type Node = Record<string, unknown>;

const textOf = (nodes: Node[]) => nodes.map((node) => (node['#text'] as string | undefined) ?? '').join('');

function toElements(nodes: Node[]): XmlElement[] {
  return nodes.flatMap((node) => {
    const name = Object.keys(node).find((key) => key !== ':@');
    if (name === undefined || /^[#?]/.test(name)) return [];
    const inside = node[name] as Node[];
    const pairs = Object.entries((node[':@'] ?? {}) as Record<string, string>);
    const attributes = new Map(pairs.map(([key, value]) => [key.slice(1), unescapeXml(value)]));
    const parts = inside.map((part) =>
      '#cdata' in part ? textOf(part['#cdata'] as Node[]) : unescapeXml(textOf([part])),
    );
    return [{ name, attributes, children: toElements(inside), text: parts.join('').trim() }];
  });
}

/** The root element. */
export function parseXml(text: string, file: string): XmlElement {
  checkLimit(file, text.length, limits.xmlBytes, 'characters of XML');
  if (text.includes('<!ENTITY'))
    throw fileError(file, 'it defines XML entities, which are not read. Save it again without them.');
  const xml = text.trimStart();
  const damaged = (problem: string) =>
    fileError(file, `it is XML that is cut short or damaged (${problem.slice(0, 120)}). Copy it again.`);
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    removeNSPrefix: true,
    cdataPropName: '#cdata',
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    maxNestedTags: limits.nesting,
  });
  let root: XmlElement | undefined;
  try {
    root = toElements(parser.parse(xml) as Node[]).at(0);
  } catch (error) {
    if (!/nested/i.test(messageOf(error))) throw damaged(messageOf(error));
    throw fileError(file, `its elements are nested over ${limits.nesting} deep, which is the limit. Export it again.`);
  }
  // The parser itself accepts elements that are never closed.
  const validity = XMLValidator.validate(xml);
  if (validity !== true) throw damaged(`line ${validity.err.line}: ${validity.err.msg}`);
  if (!root) throw damaged('it has no element');
  return root;
}

export const childrenOf = (element: XmlElement | undefined, name: string): XmlElement[] =>
  element?.children.filter((child) => child.name === name) ?? [];
