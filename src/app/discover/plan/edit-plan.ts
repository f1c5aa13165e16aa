import { isMap, isSeq, parseDocument } from 'yaml';

/** A key of the plan, or a section and a key in it. */
export type SettingPath = readonly [string] | readonly [string, string];

/** The YAML with one value changed, and the rest as it was typed. Undefined goes back to the default. */
export function withSetting(text: string, path: SettingPath, value: unknown): string {
  const document = parseDocument(text);
  const [section] = path;
  if (path.length > 1 && document.has(section) && !isMap(document.get(section))) document.delete(section);
  if (value !== undefined) {
    const node = document.createNode(value);
    if (isSeq(node)) node.flow = node.items.length <= 4;
    document.setIn(path, node);
  } else if (document.hasIn(path)) document.deleteIn(path);
  const left = document.get(section);
  if (isMap(left) && left.items.length === 0) document.delete(section);
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
