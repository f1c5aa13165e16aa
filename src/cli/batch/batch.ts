import { messageOf } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { Classifier } from '../../project/learning/classify.ts';
import type { ArenaBatch } from './arena.ts';
import type { Input } from './inputs.ts';
import type { Finished } from './ledger.ts';
import type { Cost } from './plan.ts';
import type { TrackingBatch } from './tracking.ts';

export interface ClassifyingBatch {
  classifier: Classifier;
  /** Absolute. */
  outDir: string;
  fps?: number;
}

/** What all the recordings of a run share. Plain data, so it can be sent to a worker. */
export type Batch = ClassifyingBatch | TrackingBatch | ArenaBatch;

export type Outcome =
  | { input: Input; status: 'done' | 'skipped'; result: Finished['result'] }
  | { input: Input; status: 'failed' | 'missing'; problem: string };

/** What a batch does to each recording. Cores, shards, merging and Slurm are the same for all. */
export interface Work {
  stage: string;
  /** All that decides the results, apart from the recording. */
  recipe: string;
  /** What a task needs on its command line, besides the list and the output folder. */
  arguments: string[];
  inputsOf(paths: readonly string[]): Promise<Input[]>;
  /** Does one recording, unless that has been done. */
  process(input: Input, threads: number, job: Job): Promise<Outcome>;
  /** The results in the output folder, if they are whole and were made from today's files, model and options. */
  finished(input: Input): Promise<Finished['result'] | null>;
  costs(inputs: readonly Input[], job: Job): Promise<Cost[]>;
}

export function recipeOf({ classifier: { file, mapping = new Map() }, fps }: ClassifyingBatch): string {
  return JSON.stringify({ model: file.hash, fps, mapping: [...mapping].sort() });
}

/** Its message starts with the path in the list, whichever file was at fault. */
export function failure(input: Input, error: unknown): Outcome & { problem: string } {
  const message = messageOf(error);
  const problem = message.startsWith(`${input.path}: `) ? message : `${input.path}: ${message}`;
  return { input, status: 'failed', problem };
}
