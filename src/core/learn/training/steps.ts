import { isInputError, fileError } from '../../errors.ts';
import type { Job } from '../../job.ts';
import type { Model } from '../model.ts';
import type { Fitter } from './fitting.ts';
import type { MarginRequest, SubjectMargins } from './held-out.ts';
import type { TrainingRecording } from './inputs.ts';
import type { RowRequest, Rows } from './rows.ts';

/** The stages of training that a caller may cache or hand to workers. The model is the same either way. */
export interface TrainingSteps<Recording extends TrainingRecording = TrainingRecording> {
  job?: Job;
  /** `gatherRows` for each request. */
  gather?: (recording: Recording, requests: RowRequest[]) => Promise<Rows[]>;
  fitter?: Fitter;
  /** `heldOutMargins` of the request. */
  score?: (recording: Recording, request: MarginRequest) => Promise<SubjectMargins[]>;
  /** How many recordings may be gathered or scored at once; 1 unless given. */
  concurrency?: number;
  /** When given, a quick model without scores is made first. The folds are fitted once this has returned. */
  onFirstModel?: (model: Model) => void | Promise<void>;
}

/** Runs a task for each recording, a few at a time. An error about the input gains the recording's name. */
export async function forEachRecording<Item extends { recording: { id: string } }, Result>(
  items: readonly Item[],
  task: (item: Item) => Promise<Result>,
  { job, stage, concurrency = 1 }: { job: Job; stage: string; concurrency?: number },
): Promise<Result[]> {
  const results: Result[] = [];
  let [next, done] = [0, 0];
  const work = async () => {
    for (let i = next++; i < items.length; i = next++) {
      job.signal?.throwIfAborted();
      job.progress?.(done / items.length, stage);
      results[i] = await task(items[i]).catch((error: unknown) => {
        next = items.length;
        const { id } = items[i].recording;
        throw isInputError(error) && !error.message.includes(id) ? fileError(id, error.message, error) : error;
      });
      done++;
    }
  };
  await Promise.all(Array.from({ length: Math.max(1, concurrency) }, work));
  return results;
}
