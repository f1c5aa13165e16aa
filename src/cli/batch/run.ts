import type { Job } from '../../core/job.ts';
import { mapLimited } from '../../project/files.ts';
import { coreCount } from '../../project/learning/threads.node.ts';
import { warn } from '../command.ts';
import { type Batch, failure, type Outcome } from './batch.ts';
import type { Input } from './inputs.ts';
import { openLedger, SUMMARY } from './ledger.ts';
import { recordingPool } from './processes.ts';
import { workOf } from './work.ts';

/** Works through recordings on all cores. Each fails alone, and is named at once, since a task may not reach its end. */
export async function runBatch(batch: Batch, inputs: readonly Input[], job: Job): Promise<Outcome[]> {
  const { recipe, stage } = await workOf(batch);
  const ledger = openLedger(batch.outDir);
  const workers = Math.max(1, Math.min(coreCount(), inputs.length));
  const threads = Math.floor(coreCount() / workers);
  const pool = recordingPool(workers);
  const told = new Set<string>();
  const shares = new Map<Input, number>();
  let ended = 0;

  function reached(input: Input, share: number): void {
    ended += share - (shares.get(input) ?? 0);
    shares.set(input, share);
    job.progress?.(ended / inputs.length, stage);
  }

  async function attempt(input: Input): Promise<Outcome> {
    const progress = (share: number) => reached(input, share);
    try {
      await ledger.failures.remove(input.path);
      const outcome = await pool.run({ batch, input, threads }, { signal: job.signal, progress });
      for (const notice of outcome.status === 'done' ? outcome.result.notices : []) {
        if (!told.has(notice)) warn(`note: ${input.path}: ${notice}`);
        told.add(notice);
      }
      return outcome;
    } catch (error) {
      job.signal?.throwIfAborted();
      const outcome = failure(input, error);
      warn(`error: ${outcome.problem}`);
      // If the disk takes no note, a merge still reports the recording, as missing.
      await Promise.allSettled([
        ledger.folder.remove(SUMMARY),
        ledger.failures.write(input.path, { recipe, problem: outcome.problem }),
      ]);
      return outcome;
    } finally {
      progress(1);
    }
  }

  job.progress?.(0, stage);
  return mapLimited(inputs, workers, attempt).finally(pool.close);
}
