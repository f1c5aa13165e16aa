import type { BehaviorSettings } from '../../formats/jabs/features-settings.ts';
import { withJabsSettings } from '../../project/jabs-features/settings.ts';
import { updateJabsProject } from '../../project/project.ts';
import { reloadSettings, writing } from '../session/project-lists.ts';
import { currentSession } from '../state/project.ts';

/** A change to a behavior's settings in `jabs/project.json` that is not saved yet. */
export interface JabsEdit {
  behavior: string;
  before: BehaviorSettings;
  after: BehaviorSettings;
}

export function saveJabsSettings({ behavior, before, after }: JabsEdit): Promise<void> {
  return writing(async () => {
    await updateJabsProject(currentSession().folder, (jabs) => withJabsSettings(jabs, behavior, before, after));
    await reloadSettings();
  });
}
