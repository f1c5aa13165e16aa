import { messageOf } from '../../core/errors.ts';
import type { Classifier } from '../../project/learning/classify.ts';
import type { Input } from './inputs.ts';
import type { Finished } from './ledger.ts';

/** What all the recordings of a run share. Plain data, so it can be sent to a worker. */
export interface Batch {
  classifier: Classifier;
  /** Absolute. */
  outDir: string;
  fps?: number;
}

export type Outcome =
  | { input: Input; status: 'done' | 'skipped'; result: Finished['result'] }
  | { input: Input; status: 'failed' | 'missing'; problem: string };

/** All that decides the results, apart from the recording. */
export function recipeOf({ classifier: { file, mapping = new Map() }, fps }: Batch): string {
  return JSON.stringify({ model: file.hash, fps, mapping: [...mapping].sort() });
}

/** Its message starts with the path in the list, whichever file was at fault. */
export function failure(input: Input, error: unknown): Outcome & { problem: string } {
  const message = messageOf(error);
  const problem = message.startsWith(`${input.path}: `) ? message : `${input.path}: ${message}`;
  return { input, status: 'failed', problem };
}
