import { createElement } from 'react';
import type { Command } from '../commands/command.ts';
import { pause } from '../player/transport.ts';
import { showDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import type { SetupTab } from './SetupDialog.tsx';

async function openSetup(tab: SetupTab): Promise<void> {
  pause();
  showDialog(createElement((await import('./SetupDialog.tsx')).SetupDialog, { tab }));
}

const setup = (id: string, tab: SetupTab, name: string, words: string): Command => ({
  id,
  name,
  words,
  group: 'Project',
  screen: 'any',
  blocked: () => (useProject.getState().index.recordings.length > 0 ? undefined : 'The folder has no recordings.'),
  run: () => openSetup(tab),
});

export const setupCommands: Command[] = [
  setup('setup', 'Files', 'Set up the project', 'setup pair match video pose files'),
  setup('setup-rate', 'Rate', 'Set the frame rate', 'setup fps'),
  setup('setup-scale', 'Scale', 'Set the scale', 'setup calibrate centimeters cm pixels length'),
  setup('setup-landmarks', 'Landmarks', 'Place landmarks', 'setup corners object arena'),
  setup('setup-skeleton', 'Skeleton', 'Edit the skeleton', 'setup edges lines keypoints config.yaml'),
  setup('setup-tags', 'Tags', 'Import a table of metadata', 'setup tags genotype sex treatment groups'),
  {
    id: 'export-poses',
    name: 'Export poses',
    words: 'deeplabcut csv jabs h5 download',
    group: 'Project',
    screen: 'any',
    blocked: () =>
      useProject.getState().index.recordings.some(({ pose }) => pose) ? undefined : 'The project has no pose file.',
    async run() {
      pause();
      showDialog(createElement((await import('./PoseExportDialog.tsx')).PoseExportDialog));
    },
  },
];
