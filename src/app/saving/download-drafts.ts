import type { Draft } from '../../project/labels/label-store.ts';
import { rescueArchive } from '../../project/labels/rescue.ts';
import { download } from '../ui/download.ts';

export function downloadDrafts(projectName: string, drafts: readonly Draft[], annotator?: string): void {
  const by = annotator === undefined ? '' : ` by ${annotator}`;
  download(`${projectName} unsaved labels${by}.zip`, rescueArchive(drafts, annotator));
}
