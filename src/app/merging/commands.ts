import type { Command } from '../commands/command.ts';
import { pause } from '../player/transport.ts';
import { canPickFolders } from '../session/opening.ts';
import { type MergeSource, projectSource } from './sources.ts';

async function preview(choice: Promise<MergeSource>): Promise<void> {
  pause();
  const source = await choice;
  (await import('./MergeDialog.tsx')).showMergeOf(source);
}

export const mergeCommands: Command[] = [
  {
    id: 'merge-project',
    name: 'Merge another project…',
    group: 'Project',
    words: 'combine join import labels',
    screen: 'any',
    blocked: () => (canPickFolders ? undefined : 'This browser cannot open folders. Run “boutline project merge”.'),
    run: () => preview(showDirectoryPicker({ id: 'merge', mode: 'read' }).then(projectSource)),
  },
];
