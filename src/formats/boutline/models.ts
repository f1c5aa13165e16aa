import { z } from 'zod';
import { modelInfoSchema } from '../../core/learn/model.ts';
import { encodeJson } from '../json.ts';
import { formatVersion, frame, subject } from './schemas.ts';
import { FORMAT_VERSION, parseVersioned } from './versioned.ts';

const version = z.looseObject({
  /** Counts up through the project's life, and names the version's files. */
  number: z.int().positive(),
  created: z.string(),
  /** `background` was trained without being asked for; `threshold` is another version with its threshold moved. */
  origin: z.enum(['trained', 'background', 'imported', 'threshold']),
  /** The learner, or the imported file's name. */
  madeBy: z.string(),
  /** Of the model file, as prediction files record it. */
  hash: z.string(),
  behaviors: modelInfoSchema.shape.behaviors,
  /** The behaviors for which this is the model in use. */
  currentFor: z.array(z.string()),
  /** Pairs of a keypoint of the model and the one that stands for it in this project's poses. */
  mapping: z.array(z.tuple([z.string(), z.string()])).optional(),
});

const index = z.looseObject({ formatVersion, versions: z.array(version) });

export type ModelVersion = z.infer<typeof version>;

/** `boutline/models/index.json`, oldest first. */
type ModelIndex = z.infer<typeof index>;

export function parseModelIndex(bytes: Uint8Array | null, file: string): ModelIndex {
  return bytes ? parseVersioned(index, bytes, file) : { formatVersion: FORMAT_VERSION, versions: [] };
}

const score = z.object({ precision: z.number(), recall: z.number(), f1: z.number() });
const scores = z.object({ frame: score, bout: score });

const heldOut = scores.extend({
  recordings: z.array(scores.extend({ recording: z.string(), presentFrames: frame, absentFrames: frame })),
  curve: z.array(score.extend({ threshold: z.number() })),
  calibration: z.array(z.object({ predicted: z.number(), observed: z.number(), frames: frame })),
  contradictions: z.array(
    z.object({
      recording: z.string(),
      subject,
      start: frame,
      end: frame,
      labeledPresent: z.boolean(),
      probability: z.number(),
    }),
  ),
});

const behaviorReport = z.object({
  /** Missing for an imported model, and when there were too few labels to hold any out. */
  heldOut: heldOut.optional(),
  /** The threshold at which the held-out scores were counted. */
  threshold: z.number(),
  importances: z.array(z.object({ column: frame, text: z.string(), share: z.number() })),
  tuning: z.array(
    z.object({
      trial: frame,
      settings: z.record(z.string(), z.unknown()),
      averagePrecision: z.number(),
      seconds: z.number(),
    }),
  ),
  /** Measured only when asked for. */
  learningCurve: z.array(score.extend({ share: z.number() })).optional(),
});

export type BehaviorReport = z.infer<typeof behaviorReport>;

const reports = z.object({ formatVersion, behaviors: z.array(behaviorReport) });

/** `boutline/models/<number>.report.json`: an entry for each of the model's behaviors, in their order. */
export const parseReports = (bytes: Uint8Array, file: string) => parseVersioned(reports, bytes, file).behaviors;

export const encodeReports = (behaviors: BehaviorReport[]) =>
  encodeJson({ formatVersion: FORMAT_VERSION, behaviors }, 0);
