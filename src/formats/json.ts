import type { z } from 'zod';
import { fileError, messageOf } from '../core/errors.ts';
import { decodeText } from './text/decode.ts';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An own property, so that a name such as "constructor" finds nothing that the file does not hold. */
export function own(object: unknown, key: string): unknown {
  return isObject(object) && Object.hasOwn(object, key) ? object[key] : undefined;
}

export function entriesOf(object: unknown): [string, unknown][] {
  return isObject(object) ? Object.entries(object) : [];
}

/** A copy with one key set, or removed with undefined. Unlike assignment, this is safe for "__proto__". */
export function withKey(object: unknown, key: string, value: unknown): JsonObject {
  const entries = new Map(entriesOf(object));
  if (value === undefined) entries.delete(key);
  else entries.set(key, value);
  return Object.fromEntries(entries);
}

const STRING_OR_NON_FINITE = /"(?:[^"\\]|\\.)*"|-?\bInfinity\b|\bNaN\b/g;

export function parseJsonObject(bytes: Uint8Array, file: string): JsonObject {
  if (bytes.length === 0) throw fileError(file, 'the file is empty.');
  const text = decodeText(bytes, file);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    try {
      // Python writes NaN and Infinity bare, which JSON does not allow.
      value = JSON.parse(text.replace(STRING_OR_NON_FINITE, (token) => (token.startsWith('"') ? token : 'null')));
    } catch {
      // Each engine has its own words, of which only the place helps.
      const place = /line \d+ column \d+|position \d+/.exec(messageOf(error))?.[0];
      throw fileError(
        file,
        `it is not valid JSON${place ? ` at ${place}` : ''}, so it may be cut off or damaged.`,
        error,
      );
    }
  }
  if (!isObject(value)) throw fileError(file, 'it holds JSON, but not the object that was expected.');
  return value;
}

export function encodeJson(value: unknown, indent = 2): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value, null, indent));
}

export function validate<T>(schema: z.ZodType<T>, value: unknown, file: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw fileError(file, `“${path.join('.')}” is wrong (${message}).`);
}
