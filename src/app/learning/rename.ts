import { writing } from '../session/project-lists.ts';
import { classifyBacklog, renameOwed, warnAll } from './classify.ts';
import { ask } from './client.ts';
import { runJob } from './jobs.ts';
import { reloadVersions } from './versions.ts';

/** Ends any job first, since that would go on writing under the old name. Resolves once the files are renamed. */
export function renameInLearning(from: string, to: string): Promise<void> {
  return new Promise((renamed) => {
    void runJob('classifying', 'Renaming', async (control) => {
      warnAll(await writing(() => ask('rename', { from, to })));
      renameOwed(from, to);
      await reloadVersions();
      renamed();
      await classifyBacklog(control);
    }).then(renamed);
  });
}
