import { basename } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import type { ImportOptions } from '../../project/import-labels-fit.ts';
import { addCommand, positiveNumber } from '../command.ts';
import { addReadingFlags, gapsOption, type ReadingFlags, readLabelFiles } from '../label-flags.ts';
import { addMergeOptions, carryOut, type MergeOptions } from '../merging.ts';

interface Flags extends MergeOptions, ReadingFlags, Pick<ImportOptions, 'gaps'> {
  animal?: ImportOptions['animals'];
}

function namedAnimal(value: string, earlier: ReadonlyMap<string, number> = new Map()) {
  const found = /^(.+)=(\d+)$/.exec(value);
  if (!found) throw new InvalidArgumentError('Expected a name and a number from 0, such as resident=1.');
  return new Map(earlier).set(found[1], Number(found[2]));
}

export function addLabelsImport(labels: Command): void {
  addCommand<Flags>(labels, {
    usage: 'import <folder> <files...>',
    summary: 'add labels from label JSON, JABS, BORIS, Bento, SimBA, DeepEthogram, Anvil, MABe or any table',
    example: 'labels import my-project cage3_labels.csv --dry-run',
    options: (command) =>
      addReadingFlags(addMergeOptions(command))
        .option('--fps <rate>', 'frames per second of recordings whose files state none', positiveNumber)
        .addOption(gapsOption())
        .option(
          '--animal <name=n>',
          'the animal, from 0, that a subject in the files is; may be repeated',
          namedAnimal,
        ),
    async run([folder, ...paths], options, job) {
      const { openFolder } = await import('../open-folder.ts');
      const { planImport } = await import('../../project/import-labels.ts');
      const project = await openFolder(folder, 'read');
      const { fps, gaps, animal: animals } = options;
      const plan = await planImport(project, await readLabelFiles(paths, options, job), { fps, gaps, animals });
      const what = `Imported ${paths.length === 1 ? basename(paths[0]) : `${paths.length} files`}`;
      // Labels for recordings that this project lacks are normal, and no reason to stop.
      return carryOut(plan, { to: folder, what, stopsForLeftOut: false }, options, job);
    },
  });
}
