import type { Command } from '../commands/command.ts';
import { pause } from '../player/transport.ts';
import { canPickFolders } from '../session/opening.ts';

async function chooseProjectToMerge(): Promise<void> {
  pause();
  const source = await showDirectoryPicker({ id: 'merge', mode: 'read' });
  (await import('./MergeDialog.tsx')).showMergeOf(source);
}

export const mergeCommand: Command = {
  id: 'merge-project',
  name: 'Merge another project…',
  group: 'Project',
  words: 'combine join import labels',
  screen: 'any',
  blocked: () => (canPickFolders ? undefined : 'This browser cannot open folders. Run “boutline project merge”.'),
  run: chooseProjectToMerge,
};
