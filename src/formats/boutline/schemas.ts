import { z } from 'zod';
import { listTracks, toTracks, type Tracks } from '../../core/labels/labels.ts';
import { isSubject, type Subject } from '../../core/tracks/subject.ts';
import { paintAll } from '../../core/tracks/track.ts';
import { FORMAT_VERSION } from './versioned.ts';

// The parts that several of our files share. Frames count from 0, and every `end` is exclusive.

export const formatVersion = z.literal(FORMAT_VERSION);

export const frame = z.int().nonnegative();

export const subject = z.custom<Subject>(
  (value) => typeof value === 'string' && isSubject(value),
  'expected an animal ("0"), a pair ("0>1") or "scene"',
);

/** `[start, end, present]`, then the origin if there is one. */
const span = z.tuple([frame, frame, z.boolean(), z.string().min(1).optional()]);

export const storedTracks = z.array(z.object({ behavior: z.string(), subject, spans: z.array(span) }));

export type StoredTracks = z.infer<typeof storedTracks>;

export function fromStoredTracks(stored: StoredTracks): Tracks {
  return toTracks(
    stored.map(({ behavior, subject, spans }) => ({
      behavior,
      subject,
      track: paintAll(
        spans.map(([start, end, present, origin]) => ({ start, end, present, ...(origin && { origin }) })),
      ),
    })),
  );
}

export function toStoredTracks(tracks: Tracks): StoredTracks {
  return listTracks(tracks).map(({ behavior, subject, track }) => ({
    behavior,
    subject,
    spans: track.map(({ start, end, present, origin }) =>
      origin ? [start, end, present, origin] : [start, end, present],
    ),
  }));
}

/** A note, less the animal that it is about, which each file names in its own way. */
export const noteFields = {
  start: frame,
  end: frame,
  tag: z.string(),
  color: z.string(),
  description: z.string().optional(),
};

const isPermutation = (order: number[]) => order.every((_, animal) => order.includes(animal));

export const corrections = z
  .array(z.object({ start: frame, end: frame, order: z.array(frame).max(10_000).refine(isPermutation) }))
  .refine((list) => list.every(({ start, end }, i) => start < end && (i === 0 || list[i - 1].end <= start)));

const size = z.number().nonnegative();

const boutFilter = z.object({ unit: z.enum(['frames', 'seconds']), interpolate: size, stitch: size, minBout: size });

export const behavior = z.looseObject({
  name: z.string(),
  color: z.string().regex(/^#[0-9a-f]{6}$/i),
  key: z.string().optional(),
  description: z.string().optional(),
  kind: z.enum(['state', 'point']),
  subject: z.enum(['animal', 'pair', 'scene']),
  mutual: z.boolean().optional(),
  group: z.string().optional(),
  filter: boutFilter.optional(),
  rule: z.string().optional(),
  formerNames: z.array(z.string()).optional(),
});
