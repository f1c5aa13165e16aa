import { z } from 'zod';
import { formatVersion, frame } from './schemas.ts';

const size = z.object({ width: z.number(), height: z.number() });

const video = size.extend({
  frames: frame,
  fps: z.number(),
  container: z.string(),
  codec: z.string(),
  notices: z.array(z.string()),
});

const pose = z.object({
  format: z.string(),
  frames: frame,
  animals: z.array(z.string()),
  keypoints: z.array(z.string()),
  /** Per animal, the frames in which it is missing. */
  gaps: z.array(z.array(z.object({ start: frame, end: frame }))),
  extent: z.object({ left: z.number(), top: z.number(), right: z.number(), bottom: z.number() }).optional(),
  fps: z.number().optional(),
  imageSize: size.optional(),
  notices: z.array(z.string()),
});

const facts = z.object({
  video: video.optional(),
  pose: pose.optional(),
  /** Why the video or the pose file could not be read. */
  videoProblem: z.string().optional(),
  poseProblem: z.string().optional(),
});

/** What reading a recording's files found out, small enough to keep for every recording. */
export type RecordingFacts = z.infer<typeof facts>;

export type PoseFacts = z.infer<typeof pose>;

/** `boutline/cache/recordings/<id>.json`; `stamp` holds the names, sizes and dates of the files that were read. */
export const cachedFacts = z.object({ formatVersion, stamp: z.string(), facts });
