import { type Command, Option } from 'commander';
import { LABEL_FORMAT_NAMES } from '../../formats/labels/formats.ts';
import { addCommand, positiveNumber } from '../command.ts';
import type { ExportFlags } from '../exchange/export-labels.ts';
import { repeated } from '../label-flags.ts';

const SOURCES =
  'manual, model, filtered, reviewed, imported, imported:reviewed, rule, held-out, annotator:NAME, annotators (each of them) or all (manual and model)';

export function addLabelsExport(labels: Command): void {
  addCommand<ExportFlags>(labels, {
    usage: 'export <folder>',
    summary: "write a project's labels or predictions in any format",
    example: 'labels export my-project --out labels.json',
    options: (command) =>
      command
        .requiredOption('--out <path>', 'the file to write; a folder or a .zip where each recording has a file')
        .addOption(
          new Option('--format <format>', 'by default, as --out ends, or else json').choices(LABEL_FORMAT_NAMES),
        )
        .option('--source <source>', SOURCES, 'manual')
        .option('--recording <id>', 'only this recording; may be repeated', repeated)
        .option('--fps <rate>', 'frames per second of recordings whose files state none', positiveNumber)
        .option('--dry-run', 'say what would be left out, and write nothing')
        .option('--overwrite', 'replace files in the folder that --out names'),
    run: async ([folder], flags, job) =>
      (await import('../exchange/export-labels.ts')).exportToDisk(folder, flags, job),
  });
}
