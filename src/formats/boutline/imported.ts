import { z } from 'zod';
import { listTracks, toTracks, type Tracks } from '../../core/labels/labels.ts';
import { type Mark, paintAll } from '../../core/tracks/track.ts';
import { encodeJson } from '../json.ts';
import { formatVersion, frame, subject } from './schemas.ts';
import { FORMAT_VERSION, parseVersioned } from './versioned.ts';

// `boutline/imported/<id>.json`: predictions that were made elsewhere.

/** In a track, a bout's confidence rides in its origin, so that it stays with the bout through cuts and swaps. */
export const predictedMark = (present: boolean, confidence = NaN): Mark =>
  present && confidence >= 0 && confidence <= 1 ? { present, origin: confidence.toFixed(4) } : { present };

export const confidenceOf = ({ origin }: Mark): number => Number(origin);

/** `[start, end, present]`, then the confidence if there is one. */
const span = z.tuple([frame, frame, z.boolean(), z.number().optional()]);

const imported = z.looseObject({
  formatVersion,
  tracks: z.array(z.object({ behavior: z.string(), subject, spans: z.array(span) })),
});

export function parseImported(bytes: Uint8Array, file: string): Tracks {
  return toTracks(
    parseVersioned(imported, bytes, file).tracks.map(({ spans, ...owner }) => ({
      ...owner,
      track: paintAll(spans.map(([start, end, present, sure]) => ({ start, end, ...predictedMark(present, sure) }))),
    })),
  );
}

export function encodeImported(tracks: Tracks): Uint8Array {
  const stored = listTracks(tracks).map(({ track, ...owner }) => ({
    ...owner,
    spans: track.map((one) => [one.start, one.end, one.present, ...(one.origin ? [confidenceOf(one)] : [])]),
  }));
  return encodeJson({ formatVersion: FORMAT_VERSION, tracks: stored }, 0);
}
