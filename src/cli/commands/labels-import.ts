import { type Command, InvalidArgumentError, Option } from 'commander';
import { addCommand, positiveNumber } from '../command.ts';
import type { ImportFlags } from '../exchange/import-labels.ts';
import { addReadingFlags, gapsOption, repeated } from '../label-flags.ts';
import { addMergeOptions } from '../merging.ts';

function namedAnimal(value: string, earlier: ImportFlags['animal']) {
  const found = /^(.+)=(\d*)$/.exec(value);
  if (!found) throw new InvalidArgumentError('Expected a name and a number from 0, such as resident=1.');
  return new Map(earlier).set(found[1], found[2] === '' ? null : Number(found[2]));
}

function frames(text: string): number {
  if (!/^[+-]?\d{1,9}$/.test(text)) throw new InvalidArgumentError('Expected a whole number of frames.');
  return Number(text);
}

export function addLabelsImport(labels: Command): void {
  addCommand<ImportFlags>(labels, {
    usage: 'import <folder> <files...>',
    summary:
      'add labels or predictions from label JSON, JABS, BORIS, Bento, SimBA, DeepEthogram, Anvil, MABe or any table',
    example: 'labels import my-project cage3_labels.csv --behavior groom=Grooming --dry-run',
    options: (command) =>
      addReadingFlags(addMergeOptions(command))
        .option('--fps <rate>', 'frames per second of recordings whose files state none', positiveNumber)
        .addOption(gapsOption())
        .addOption(
          new Option('--annotator <name>', "import as this annotator's labels").conflicts([
            'byAnnotator',
            'asPredictions',
          ]),
        )
        .addOption(
          new Option('--by-annotator', 'give each annotator in the files their own labels').conflicts('asPredictions'),
        )
        .option('--as-predictions', 'keep the bouts as predictions to review: the source "imported"')
        .option('--behavior <name=new>', 'rename a behavior, or skip it with "name="; may be repeated', repeated)
        .option(
          '--animal <name=n>',
          'the animal, from 0, that a subject is, or "name=" to skip; may be repeated',
          namedAnimal,
        )
        .option(
          '--recording <[name=]id>',
          'the recording that the files, or a name in them, are for; may be repeated',
          repeated,
        )
        .option('--offset <frames>', 'move the labels later by so many frames, or earlier if negative', frames)
        .addOption(
          new Option('--keep <what>', "what stays where a file's rate is not the recording's").choices([
            'times',
            'frames',
          ]),
        ),
    run: async ([folder, ...paths], flags, job) =>
      (await import('../exchange/import-labels.ts')).importLabels(folder, paths, flags, job),
  });
}
