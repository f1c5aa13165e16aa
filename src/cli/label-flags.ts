import { type Command, Option } from 'commander';
import type { Job } from '../core/job.ts';
import type { LabelFile, LabelReadOptions } from '../formats/label-file.ts';
import { COLUMN_ROLES, type ColumnMapping, type ColumnRole, ROLES, TIME_UNITS } from '../formats/tables/mapping.ts';
import { wholeNumber } from './command.ts';

// The flags of every command that reads label files.

export interface ReadingFlags extends Partial<Record<`${ColumnRole}Column`, string>> {
  fps?: number;
  sheet?: string;
  track?: string[];
  modifiers?: boolean;
  rows?: ColumnMapping['layout'];
  headerLine?: number;
  unit?: ColumnMapping['unit'];
  firstFrame?: number;
  endFrame?: 'included' | 'excluded';
  markColumn?: string[];
  raterColumn?: string[];
}

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function addReadingFlags(command: Command): Command {
  const add = (option: Option) =>
    command.addOption(option.helpGroup('Reading label files (what is left out is guessed):'));
  add(new Option('--sheet <name>', 'the one sheet of a workbook to read'));
  add(new Option('--track <name>', 'an Anvil track to read instead of the first; may be repeated').argParser(repeated));
  add(new Option('--modifiers', "make BORIS's modifiers part of the behaviors' names"));
  add(new Option('--rows <kind>', "what a table's rows are").choices(['bouts', 'frames']));
  add(new Option('--header-line <n>', "the line with the columns' names; 0 for none").argParser(wholeNumber));
  add(new Option('--unit <unit>', "the unit of a table's times").choices(TIME_UNITS));
  add(new Option('--first-frame <n>', 'the number that a table gives the first frame').argParser(wholeNumber));
  add(new Option('--end-frame <how>', 'whether the end frame belongs to the bout').choices(['included', 'excluded']));
  for (const role of ROLES) add(new Option(`--${role}-column <name>`, COLUMN_ROLES[role]));
  add(new Option('--mark-column <name>', "a behavior's 0 or 1 for each frame; may be repeated").argParser(repeated));
  add(new Option('--rater-column <name>', "an annotator's label for each frame; may be repeated").argParser(repeated));
  return command;
}

export const gapsOption = (): Option =>
  new Option('--gaps <meaning>', 'what frames without a bout mean; by default, what the file says').choices([
    'absent',
    'unknown',
  ]);

export function readOptionsOf(flags: ReadingFlags): LabelReadOptions {
  const { fps, sheet, track, modifiers, rows, headerLine, unit, firstFrame, endFrame } = flags;
  const mapping = {
    ...Object.fromEntries(ROLES.map((role) => [role, flags[`${role}Column`]])),
    ...{ layout: rows, headerLine, unit, firstFrame, marks: flags.markColumn, raters: flags.raterColumn },
    endIncluded: endFrame && endFrame === 'included',
  };
  return { fps, sheet, tracks: track, modifiers, mapping };
}

export async function readLabelFiles(
  paths: readonly string[],
  flags: ReadingFlags,
  job: Job = {},
): Promise<Map<string, LabelFile>> {
  const { readLabelFile } = await import('../formats/label-file.ts');
  const { openFileSource } = await import('../storage/file-source.node.ts');
  const files = new Map<string, LabelFile>();
  for (const [i, path] of paths.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.(i / paths.length, 'Reading labels');
    const source = await openFileSource(path);
    files.set(path, await readLabelFile(source, readOptionsOf(flags)).finally(source.close));
  }
  return files;
}
