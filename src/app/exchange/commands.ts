import { LABEL_EXTENSIONS } from '../../formats/labels/formats.ts';
import type { Command } from '../commands/command.ts';
import { endOpenBouts } from '../labeling/behavior-keys.ts';
import { pause } from '../player/transport.ts';
import { chooseFiles } from '../ui/choose-files.ts';

export const chooseLabelFiles = (): Promise<File[]> => chooseFiles(`${LABEL_EXTENSIONS},.h5`, true);

/** Opens the import dialog, or adds the files to it. */
export async function importFiles(files: File[]): Promise<void> {
  pause();
  endOpenBouts();
  (await import('./ImportDialog.tsx')).showImport(files);
}

export const exchangeCommands: Command[] = [
  {
    id: 'import-labels',
    name: 'Import labels…',
    group: 'Project',
    words: 'predictions json csv table boris bento simba deepethogram anvil mabe jabs',
    screen: 'any',
    run: () => chooseLabelFiles().then(importFiles),
  },
  {
    id: 'export-as',
    name: 'Export in another format…',
    group: 'Project',
    words: 'download labels predictions csv excel xlsx boris bento simba deepethogram anvil mabe',
    screen: 'any',
    async run() {
      pause();
      endOpenBouts();
      (await import('./ExportDialog.tsx')).showExport();
    },
  },
];
