import { writing } from '../session/project-lists.ts';
import { runTask } from '../tasks/run-task.ts';
import { reportError, warn } from '../ui/toasts.ts';

const waiting = new Set<string>();
let isRunning = false;

async function work(): Promise<void> {
  isRunning = true;
  try {
    // One pass at a time, so that an earlier filter is never written after a later one.
    while (waiting.size > 0) {
      const behaviors = [...waiting];
      waiting.clear();
      for (const warning of await runTask('refilterPredictions', behaviors)) warn(warning);
    }
  } finally {
    isRunning = false;
  }
}

/** Has the prediction files follow a behavior's new bout filter. Until they have, the status reads Saving. */
export function refilter(behavior: string): void {
  waiting.add(behavior);
  if (!isRunning) writing(work).catch(reportError);
}
