import { z } from 'zod';
import { encodeJson } from '../json.ts';
import { behavior, formatVersion } from './schemas.ts';
import { FORMAT_VERSION, parseVersioned } from './versioned.ts';

const pair = z.tuple([z.number(), z.number()]);

const landmark = z.object({ name: z.string(), points: z.array(z.array(z.number()).min(2)), polygon: z.boolean() });

/** The lines to draw for every pose that has these keypoints. */
const skeleton = z.object({ keypoints: z.array(z.string()), edges: z.array(z.tuple([z.string(), z.string()])) });

const recording = z.looseObject({
  id: z.string(),
  /** The pose file that the user chose, in place of the one found by name; null for none. */
  pose: z.string().nullable().optional(),
  /** Which of its videos, for a pose file that holds several. */
  poseVideo: z.string().optional(),
  /** Where set, the recording is this video (null for none) and `pose`, whatever their names: its labels keep their id. */
  video: z.string().nullable().optional(),
  /** Centimeters per unit of the poses, in place of the pose file's scale. */
  cmPerPixel: z.number().positive().optional(),
  /** In the poses' coordinates. Each replaces the pose file's landmark of its name; one without points hides it. */
  landmarks: z.array(landmark).optional(),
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

/** The network that is chosen for one thing to find, and the options that differ from their defaults. */
const finding = z.looseObject({
  network: z.string().optional(),
  options: z.record(z.string(), z.union([z.number(), z.boolean()]).optional()).optional(),
});

// Loose objects, so that keys we do not know are written back.
const settings = z.looseObject({
  formatVersion,
  /** The rate of recordings for which no file states one. */
  fps: z.number().positive().optional(),
  skeletons: z.array(skeleton).optional(),
  /** The Pose screen's choices, by what is looked for. */
  finding: z.record(z.string(), finding).optional(),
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
