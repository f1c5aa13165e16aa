import { z } from 'zod';
import type { History } from '../../core/labels/history.ts';
import { encodeJson, isObject, type JsonObject } from '../json.ts';
import { corrections, formatVersion, frame, fromStoredTracks, noteFields, storedTracks } from './schemas.ts';
import { subject, toStoredTracks } from './schemas.ts';
import { FORMAT_VERSION, parseVersioned } from './versioned.ts';

/** `boutline/history/<id>.json` */
export interface HistoryFile {
  history: History;
  /** The annotation file less its labels, so that a damaged one comes back with its other keys. */
  annotationKeys?: JsonObject;
}

const mark = z.object({ present: z.boolean(), origin: z.string().min(1).optional() }).nullable();

const note = z.object({ ...noteFields, animal: frame.optional() });

const change = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('label'), behavior: z.string(), subject, start: frame, end: frame, from: mark, to: mark }),
  z.object({ kind: z.literal('note'), note, added: z.boolean() }),
  z.object({ kind: z.literal('corrections'), from: corrections, to: corrections }),
]);

const schema = z.object({
  formatVersion,
  latest: z.object({ tracks: storedTracks, notes: z.array(note), corrections }),
  annotationKeys: z.custom<JsonObject>(isObject).optional(),
  entries: z.array(
    z.object({
      id: z.string(),
      time: z.string(),
      who: z.string(),
      what: z.string(),
      edits: z.int().positive().optional(),
      changes: z.array(change),
    }),
  ),
});

export function parseHistory(bytes: Uint8Array, file: string): HistoryFile {
  const { latest, entries, annotationKeys } = parseVersioned(schema, bytes, file);
  return { history: { latest: { ...latest, tracks: fromStoredTracks(latest.tracks) }, entries }, annotationKeys };
}

export function encodeHistory({ history: { latest, entries }, annotationKeys }: HistoryFile): Uint8Array {
  const stored = { ...latest, tracks: toStoredTracks(latest.tracks) };
  return encodeJson({ formatVersion: FORMAT_VERSION, latest: stored, annotationKeys, entries }, 0);
}
