import type { Folder } from '../../storage/folder.ts';
import { readFacts } from '../facts.ts';
import { describePosesForJabs } from '../jabs-project.ts';
import { labelDisk } from '../labels/label-disk.ts';
import { LabelStore } from '../labels/label-store.ts';
import { openProject } from '../project.ts';
import { saveContext } from '../timing.ts';
import type { MergeWorkspace } from './apply.ts';
import { behaviorsOf } from './plan.ts';

/** A folder opened for editing on this thread, for callers that have no open project of their own. */
export async function openWorkspace(
  folder: Folder,
  who: string,
  copy: MergeWorkspace['copy'],
): Promise<MergeWorkspace> {
  let project = await openProject(folder, 'copy');
  let behaviors = await behaviorsOf(project);
  const contextOf = async (id: string) => {
    const files = project.recordings.find((recording) => recording.id === id);
    return saveContext(files ?? { id }, files ? await readFacts(folder, files) : {}, behaviors);
  };
  return {
    folder,
    copy,
    store: new LabelStore({ disk: labelDisk(folder), contextOf, who: () => who }),
    listed: () => behaviors,
    describePoses: (job) => describePosesForJabs(project, job),
    async reload() {
      project = await openProject(folder, 'copy');
      behaviors = await behaviorsOf(project);
      return project.recordings;
    },
  };
}
