import type { Job } from '../../core/job.ts';
import { mapLimited } from '../../project/files.ts';
import { type Batch, failure, type Outcome, type Work } from './batch.ts';
import type { Input } from './inputs.ts';
import { openLedger } from './ledger.ts';
import { workOf } from './work.ts';

const MISSING = 'no task has finished it with this model and these options. Run its shard, or the batch, again.';

async function outcomeOf(batch: Batch, work: Work, input: Input): Promise<Outcome> {
  try {
    const failed = await openLedger(batch.outDir).failures.read(input.path);
    const known = failed?.recipe === work.recipe ? failed.problem : undefined;
    const result = await work.finished(input);
    if (result) return { input, status: 'done', result };
    return known ? failure(input, known) : { input, status: 'missing', problem: `${input.path}: ${MISSING}` };
  } catch (error) {
    return failure(input, error);
  }
}

/** What the shards have left in the output folder, checked as a rerun would check it. Runs no model. */
export async function collectOutcomes(batch: Batch, inputs: readonly Input[], job: Job): Promise<Outcome[]> {
  const work = await workOf(batch);
  let checked = 0;
  return mapLimited(inputs, 4, (input) => {
    job.signal?.throwIfAborted();
    job.progress?.(checked++ / inputs.length, 'Checking results');
    return outcomeOf(batch, work, input);
  });
}
