import { basename } from 'node:path';
import type { Command } from 'commander';
import type { LabelFile } from '../../formats/label-file.ts';
import { addCommand, positiveNumber } from '../command.ts';
import { addMergeOptions, carryOut, type MergeOptions } from '../merging.ts';

export function addLabelsImport(labels: Command): void {
  addCommand<MergeOptions & { fps?: number }>(labels, {
    usage: 'import <folder> <files...>',
    summary: 'add labels from label JSON, or from tables with a time in seconds and a 0/1 column per behavior',
    example: 'labels import my-project cage3_labels.csv --dry-run',
    options: (command) =>
      addMergeOptions(command).option(
        '--fps <rate>',
        'frames per second of recordings whose files state none',
        positiveNumber,
      ),
    async run([folder, ...paths], options, job) {
      const { openFolder } = await import('../open-folder.ts');
      const { readLabelFile } = await import('../../formats/label-file.ts');
      const { planImport } = await import('../../project/import-labels.ts');
      const { openFileSource } = await import('../../storage/file-source.node.ts');
      const project = await openFolder(folder, 'read');
      const files = new Map<string, LabelFile>();
      for (const path of paths) {
        const source = await openFileSource(path);
        files.set(path, await readLabelFile(source).finally(source.close));
      }
      const plan = await planImport(project, files, options.fps);
      const what = `Imported ${paths.length === 1 ? basename(paths[0]) : `${paths.length} files`}`;
      // Labels for recordings that this project lacks are normal, and no reason to stop.
      return carryOut(plan, { to: folder, what, stopsForLeftOut: false }, options, job);
    },
  });
}
