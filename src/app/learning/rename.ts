import type { LearnEvent } from '../../../workers/learn.ts';
import { isCancellation } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { classifyBacklog, renameOwed, warnAll } from './classify.ts';
import { ask } from './client.ts';
import { runAlone, runJob } from './jobs.ts';
import { useLearning } from './store.ts';
import { reloadVersions } from './versions.ts';

/**
 * Ends any job first, since that would go on writing under the old name. Resolves once the files are renamed, and
 * rejects only if it was cancelled, once they are put back.
 */
export async function renameInLearning(from: string, to: string, { signal, progress }: Job): Promise<void> {
  const onEvent = (event: LearnEvent) => event.kind === 'progress' && progress?.(event.fraction, event.stage);
  let isPutBack = false;
  await runAlone(async () => {
    try {
      warnAll(await ask('rename', { from, to }, { signal, onEvent }));
      renameOwed(from, to);
    } catch (error) {
      isPutBack = isCancellation(error);
      if (!isPutBack) throw error;
    }
    await reloadVersions();
  });
  if (isPutBack) signal?.throwIfAborted();
}

/** Goes on with the classifying that a rename ended. */
export function resumeClassifying(): void {
  if (!useLearning.getState().job) void runJob('classifying', 'Classifying', classifyBacklog);
}
