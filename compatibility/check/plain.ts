import { createHash } from 'node:crypto';

const MAX_LISTED = 16;

function arrayOf(array: ArrayBufferView & Iterable<number>) {
  const values = [...array];
  if (values.length <= MAX_LISTED) return plain(values);
  return `${values.length} values, SHA-256 ${createHash('sha256').update(values.join()).digest('hex').slice(0, 16)}`;
}

/** As JSON can hold it. Long typed arrays become a digest of their values, whatever their type. */
export function plain(value: unknown): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value + 0 : String(value);
  if (value === null || typeof value !== 'object') return value ?? null;
  if (ArrayBuffer.isView(value)) return arrayOf(value as Uint8Array);
  if (value instanceof Map) return [...value].sort(([a], [b]) => (a < b ? -1 : 1)).map(plain);
  if (Array.isArray(value) || value instanceof Set) return [...value].map(plain);
  const entries = Object.entries(value).filter(([, part]) => part !== undefined && typeof part !== 'function');
  return Object.fromEntries(entries.map(([key, part]) => [key, plain(part)]));
}

/** Each part on a line of its own down to `depth`, so that the record is short and a change to it can be read. */
export function compactJson(value: unknown, depth: number, indent = ''): string {
  const flat = JSON.stringify(value);
  if (depth === 0 || value === null || typeof value !== 'object' || flat.length < 80) return flat;
  const isList = Array.isArray(value);
  const lines = Object.entries(value)
    .filter(([, part]) => part !== undefined)
    .map(
      ([key, part]) =>
        `${indent}  ${isList ? '' : `${JSON.stringify(key)}: `}${compactJson(part, depth - 1, `${indent}  `)}`,
    );
  return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}
