import { z } from 'zod';
import type { FoldRecord } from '../../core/learn/fold-models.ts';
import { modelInfoSchema } from '../../core/learn/model.ts';
import { encodeJson } from '../json.ts';
import { formatVersion, frame, subject } from './schemas.ts';
import { FORMAT_VERSION, parseVersioned } from './versioned.ts';

const span = z.object({ start: frame, end: frame, fold: z.int().min(-1) });

const record = z
  .object({
    decoders: z.array(modelInfoSchema.shape.behaviors.element.pick({ calibration: true, decoding: true })),
    learned: z.array(z.object({ recording: z.string(), subject, spans: z.array(span) })),
  })
  .refine(
    ({ decoders, learned }) => learned.every(({ spans }) => spans.every(({ fold }) => fold < decoders.length)),
    'it names a fold that it does not have',
  );

const records = z.object({ formatVersion, behaviors: z.array(record) });

/** `boutline/models/folds/model-<number>.json`: an entry for each of the model's behaviors, in their order. */
export const parseFoldRecords = (bytes: Uint8Array, file: string): FoldRecord[] =>
  parseVersioned(records, bytes, file).behaviors;

export function encodeFoldRecords(all: readonly FoldRecord[]): Uint8Array {
  const behaviors = all.map(({ decoders, learned }) => ({ decoders, learned }));
  return encodeJson({ formatVersion: FORMAT_VERSION, behaviors }, 0);
}
