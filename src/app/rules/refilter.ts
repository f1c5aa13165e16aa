import { isCancellation } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { writing } from '../session/project-lists.ts';
import { currentSession } from '../state/project.ts';
import { runChange } from '../tasks/run-task.ts';
import { reportError, warn, withProgress } from '../ui/toasts.ts';

const waiting = new Set<string>();
let isRunning = false;

async function work(job: Job): Promise<void> {
  isRunning = true;
  try {
    // One pass at a time, so that an earlier filter is never written after a later one.
    while (waiting.size > 0) {
      const behaviors = [...waiting];
      waiting.clear();
      for (const warning of await runChange('refilterPredictions', behaviors, job)) warn(warning);
    }
  } finally {
    waiting.clear();
    isRunning = false;
  }
}

/** Has the prediction files follow behaviors' bout filters. Until they have, the status reads Saving. */
export function refilter(...behaviors: string[]): void {
  const { signal } = currentSession();
  for (const behavior of behaviors) waiting.add(behavior);
  if (isRunning) return;
  writing(() => withProgress('Filtering predictions', work)).catch((error: unknown) => {
    if (signal.aborted) return;
    reportError(error);
    warn(
      `${isCancellation(error) ? 'Cancelled. ' : ''}The new filter counts here, but JABS still finds the old one in some files. To finish, run the command “Filter the prediction files again”.`,
    );
  });
}
