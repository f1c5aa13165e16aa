import type { Draft } from '../../project/labels/label-store.ts';
import { rescueArchive } from '../../project/labels/rescue.ts';
import { download } from '../ui/download.ts';

export function downloadDrafts(projectName: string, drafts: readonly Draft[]): void {
  download(`${projectName} unsaved labels.zip`, rescueArchive(drafts));
}
