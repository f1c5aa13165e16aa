import { z } from 'zod';
import type { Behavior } from '../../core/labels/behavior.ts';
import type { Tracks } from '../../core/labels/labels.ts';
import { encodeJson, isObject, type JsonObject } from '../json.ts';
import { behavior, formatVersion, fromStoredTracks, storedTracks, toStoredTracks } from './schemas.ts';
import { FORMAT_VERSION, parseVersioned } from './versioned.ts';

/** `boutline/archive/<safe name>_<time>.json`: an archived behavior whole, with what JABS's archive cannot hold. */
export interface ArchivedBehavior {
  behavior: Behavior;
  /** Its entry in `jabs/project.json`. */
  jabsSettings?: JsonObject;
  /** By recording id. */
  tracks: ReadonlyMap<string, Tracks>;
}

const schema = z.object({
  formatVersion,
  behavior,
  jabsSettings: z.custom<JsonObject>(isObject).optional(),
  recordings: z.array(z.object({ id: z.string(), tracks: storedTracks })),
});

export function parseArchivedBehavior(bytes: Uint8Array, file: string): ArchivedBehavior {
  const { behavior, jabsSettings, recordings } = parseVersioned(schema, bytes, file);
  return {
    behavior,
    jabsSettings,
    tracks: new Map(recordings.map(({ id, tracks }) => [id, fromStoredTracks(tracks)])),
  };
}

export function encodeArchivedBehavior({ behavior, jabsSettings, tracks }: ArchivedBehavior): Uint8Array {
  const recordings = [...tracks].map(([id, found]) => ({ id, tracks: toStoredTracks(found) }));
  return encodeJson({ formatVersion: FORMAT_VERSION, behavior, jabsSettings, recordings }, 0);
}
