import { z } from 'zod';
import { formatVersion } from '../boutline/schemas.ts';
import { FORMAT_VERSION, parseVersioned } from '../boutline/versioned.ts';
import { encodeJson } from '../json.ts';

const point = z.tuple([z.number(), z.number()]);
const count = z.int().nonnegative();
const made = { notices: z.array(z.string()), files: z.array(z.string()) };

const corners = z.object({ corners: z.array(point).length(4), frame: count, ...made });

const boli = z.object({
  sampleIntervalMin: z.number().positive(),
  fps: z.number().positive(),
  samples: z.array(z.object({ frame: count, points: z.array(point).nullable() })).min(1),
  ...made,
});

const part = z.object({ area: count, center: point, runs: z.array(count) });

const objects = z.object({
  width: count,
  height: count,
  fps: z.number().positive(),
  arrangements: z.array(z.object({ start: count, end: count, objects: z.array(part) })),
  ...made,
});

const results = z.looseObject({
  formatVersion,
  corners: corners.optional(),
  boli: boli.optional(),
  objects: objects.optional(),
});

/** `boutline/arena/<id>.json`: what networks found in a recording's video, in its frames and pixels. */
export type ArenaResults = z.infer<typeof results>;

export const parseArenaResults = (bytes: Uint8Array | null, file: string): ArenaResults =>
  bytes ? parseVersioned(results, bytes, file) : { formatVersion: FORMAT_VERSION };

export const encodeArenaResults = (value: ArenaResults): Uint8Array => encodeJson(value, 0);
