import { z } from 'zod';
import { encodeJson } from '../json.ts';
import { formatVersion, frame } from './schemas.ts';
import { FORMAT_VERSION, parseVersioned } from './versioned.ts';

const stretch = z
  .object({ start: frame, end: frame })
  .refine(({ start, end }) => start < end, 'expected an end after the start');

const item = z.looseObject({ recording: z.string(), stretch: stretch.optional() });

const team = z.looseObject({
  formatVersion,
  blind: z.boolean().default(true),
  assignments: z.array(item.extend({ annotator: z.string() })).default([]),
});

const progress = z.looseObject({ formatVersion, done: z.array(item).default([]) });

/** `boutline/team.json` */
export type TeamFile = z.infer<typeof team>;

/** An annotator's `progress.json` */
export type ProgressFile = z.infer<typeof progress>;

export const NEW_TEAM: TeamFile = { formatVersion: FORMAT_VERSION, blind: true, assignments: [] };

export const NO_PROGRESS: ProgressFile = { formatVersion: FORMAT_VERSION, done: [] };

export const parseTeam = (bytes: Uint8Array, file: string): TeamFile => parseVersioned(team, bytes, file);

export const parseProgress = (bytes: Uint8Array, file: string): ProgressFile => parseVersioned(progress, bytes, file);

export const encodeTeamFile = (value: TeamFile | ProgressFile): Uint8Array => encodeJson(value);
