import type { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { parseJsonObject, validate } from '../json.ts';

export const FORMAT_VERSION = 1;

const NEWER = 'was written by a newer Boutline. Update Boutline to open it.';

/** Such a file is not damaged, so it must never be set aside or overwritten. */
export function isNewerFormat(error: unknown): boolean {
  return error instanceof InputError && error.message.endsWith(NEWER);
}

/** The one way in for our own JSON files, and so the place for migrations. */
export function parseVersioned<T>(schema: z.ZodType<T>, bytes: Uint8Array, file: string): T {
  const document = parseJsonObject(bytes, file);
  if (typeof document.formatVersion === 'number' && document.formatVersion > FORMAT_VERSION) {
    throw new InputError(`${file}: the file ${NEWER}`);
  }
  return validate(schema, document, file);
}
