import { z } from 'zod';
import { encodeJson } from '../json.ts';
import { behavior, formatVersion } from './schemas.ts';
import { FORMAT_VERSION, parseVersioned } from './versioned.ts';

const pair = z.tuple([z.number(), z.number()]);

const recording = z.looseObject({
  id: z.string(),
  /** The pose file that the user chose, in place of the one found by name; null for none. */
  pose: z.string().nullable().optional(),
  /** The rate to use when no file states one. */
  fps: z.number().positive().optional(),
  /** Pose frame N belongs to video frame N + offset. */
  offset: z.int().optional(),
  /** A pose's point (x, y) lies at (x, y) × scale + shift in the video. */
  scale: pair.optional(),
  shift: pair.optional(),
  /** The label file's length, once the user has seen that it is not the recording's. */
  checkedLabelFrames: z.int().optional(),
  /** Left out of the project. Its files stay where they are. */
  removed: z.boolean().optional(),
  tags: z.array(z.object({ name: z.string(), value: z.string() })).optional(),
});

// Loose objects, so that keys we do not know are written back.
const settings = z.looseObject({
  formatVersion,
  /** The rate of recordings for which no file states one. */
  fps: z.number().positive().optional(),
  behaviors: z.array(behavior).default([]),
  recordings: z.array(recording).default([]),
});

/** `boutline/settings.json` */
export type Settings = z.infer<typeof settings>;

export type RecordingSettings = z.infer<typeof recording>;

export const NO_SETTINGS: Settings = { formatVersion: FORMAT_VERSION, behaviors: [], recordings: [] };

export const parseSettings = (bytes: Uint8Array, file: string): Settings => parseVersioned(settings, bytes, file);

export const encodeSettings = (value: Settings): Uint8Array => encodeJson(value);

export function settingsOf({ recordings }: Settings, id: string): RecordingSettings {
  return recordings.find((entry) => entry.id === id) ?? { id };
}

export function withRecordingSettings(value: Settings, id: string, update: Partial<RecordingSettings>): Settings {
  const others = value.recordings.filter((entry) => entry.id !== id);
  return { ...value, recordings: [...others, { ...settingsOf(value, id), ...update, id }] };
}
