import type { z } from 'zod';

/** What the browser keeps under `key`. Undefined if there is nothing, or nothing that fits the schema. */
export function recall<T>(key: string, schema: z.ZodType<T>): T | undefined {
  try {
    return schema.parse(JSON.parse(localStorage.getItem(key) ?? ''));
  } catch {
    return undefined;
  }
}

/** For what is no harm to lose, such as the user's place. */
export function remember(key: string, value: unknown): void {
  try {
    localStorage.setItem(key, JSON.stringify(value));
  } catch {
    // The browser's storage is full or blocked.
  }
}
