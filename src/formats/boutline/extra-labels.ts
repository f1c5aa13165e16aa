import { z } from 'zod';
import type { Correction } from '../../core/labels/corrections.ts';
import type { Tracks } from '../../core/labels/labels.ts';
import { encodeJson, type JsonObject } from '../json.ts';
import { corrections, formatVersion, fromStoredTracks, storedTracks, toStoredTracks } from './schemas.ts';
import { FORMAT_VERSION, parseVersioned } from './versioned.ts';

/** `boutline/labels/<id>.json`: what JABS's annotation file cannot hold. */
export interface ExtraLabels {
  /** Pairs, the scene and point events. */
  tracks: Tracks;
  /** Copies of those spans in the annotation file that have an origin. They count only where that file agrees. */
  origins: Tracks;
  /** Keys we do not know. */
  rest: JsonObject;
}

const extraLabels = z.looseObject({ formatVersion, tracks: storedTracks, origins: storedTracks });

export function parseExtraLabels(bytes: Uint8Array, file: string): ExtraLabels {
  const { tracks, origins, ...rest } = parseVersioned(extraLabels, bytes, file);
  return { tracks: fromStoredTracks(tracks), origins: fromStoredTracks(origins), rest };
}

export function encodeExtraLabels({ tracks, origins, rest }: ExtraLabels): Uint8Array {
  const stored = { tracks: toStoredTracks(tracks), origins: toStoredTracks(origins) };
  return encodeJson({ formatVersion: FORMAT_VERSION, ...rest, ...stored }, 0);
}

/** `boutline/identities/<id>.swaps.json` */
export interface Swaps {
  corrections: readonly Correction[];
  rest: JsonObject;
}

const swaps = z.looseObject({ formatVersion, corrections });

export function parseSwaps(bytes: Uint8Array, file: string): Swaps {
  const { corrections, ...rest } = parseVersioned(swaps, bytes, file);
  return { corrections, rest };
}

export function encodeSwaps({ corrections, rest }: Swaps): Uint8Array {
  return encodeJson({ formatVersion: FORMAT_VERSION, ...rest, corrections });
}
