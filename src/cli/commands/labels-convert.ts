import { type Command, Option } from 'commander';
import { LABEL_FORMAT_NAMES } from '../../formats/labels/formats.ts';
import { addCommand, positiveNumber } from '../command.ts';
import type { ConvertOptions } from '../convert-labels.ts';
import { addReadingFlags, gapsOption } from '../label-flags.ts';

export function addLabelsConvert(labels: Command): void {
  const format = new Option('--format <format>', "what to write; by default, what --out's ending says");
  addCommand<ConvertOptions>(labels, {
    usage: 'convert <files...>',
    summary: 'write label files, or folders of them, in another format, without a project',
    example: 'labels convert anvil/*.anvil --fps 1 --format annotators --out frames.csv',
    options: (command) =>
      addReadingFlags(command)
        .requiredOption('--out <path>', 'the file to write, or a folder for a file per recording')
        .addOption(format.choices(LABEL_FORMAT_NAMES))
        .option('--fps <rate>', 'frames per second of files that state none', positiveNumber)
        .option('--resample <rate>', 'count frames at this rate instead', positiveNumber)
        .addOption(gapsOption())
        .option('--annotator <name>', 'the annotator of files that name none')
        .option('--overwrite', 'replace files that exist'),
    run: async (paths, options, job) => (await import('../convert-labels.ts')).convertLabels(paths, options, job),
  });
}
