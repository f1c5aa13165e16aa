import type { LearnEvent } from '../../../workers/learn.ts';
import { writing } from '../session/project-lists.ts';
import { whileFinishing } from '../ui/toasts.ts';
import { classifyBacklog, renameOwed, warnAll } from './classify.ts';
import { ask } from './client.ts';
import { runAlone, runJob } from './jobs.ts';
import { useLearning } from './store.ts';
import { reloadVersions } from './versions.ts';

/** Ends any job first, since that would go on writing under the old name. Resolves once the files are renamed. */
export async function renameInLearning(from: string, to: string): Promise<void> {
  await whileFinishing('Renaming predictions', (progress) =>
    writing(() =>
      runAlone(async () => {
        const onEvent = (event: LearnEvent) => event.kind === 'progress' && progress(event.fraction, event.stage);
        warnAll(await ask('rename', { from, to }, { onEvent }));
        renameOwed(from, to);
        await reloadVersions();
      }),
    ),
  );
  if (!useLearning.getState().job) void runJob('classifying', 'Classifying', classifyBacklog);
}
