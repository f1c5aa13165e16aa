import { z } from 'zod';
import type { FilterSizes } from '../../core/bouts/filter.ts';
import { parseJsonObject, validate } from '../json.ts';

/** A behavior to make tables of, with the filter sizes that were given for it. */
export interface BehaviorRequest extends Partial<FilterSizes> {
  behavior: string;
}

const digits = z.string().trim().regex(/^\d+$/).transform(Number);
const size = z
  .union([z.int().min(0), digits], 'expected a whole number of frames, 0 or more')
  .nullish()
  .transform((value) => value ?? undefined);

// Strict, because a misspelled size would otherwise give way to the default without a word.
const entry = z.strictObject({
  behavior: z.string().trim().min(1),
  interpolate_size: size,
  stitch_gap: size,
  min_bout_length: size,
});

const config = z.object({ behaviors: z.array(entry).min(1) });

export function parseBehaviorConfig(bytes: Uint8Array, file: string): BehaviorRequest[] {
  return validate(config, parseJsonObject(bytes, file), file).behaviors.map((one) => ({
    behavior: one.behavior,
    interpolate: one.interpolate_size,
    stitch: one.stitch_gap,
    minBout: one.min_bout_length,
  }));
}
