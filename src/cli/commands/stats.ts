import { type Command, InvalidArgumentError, Option } from 'commander';
import { BRACKET_STYLES, CORRECTION_NAMES, PLOT_KINDS, TEST_NAMES } from '../../core/stats/names.ts';
import { addCommand, repeatable, wholeNumber } from '../command.ts';
import type { StatsOptions } from '../stats/stats.ts';

/** A choice that may be typed in any case. */
const choice = (flags: string, description: string, names: readonly string[]) =>
  new Option(flags, description).choices(names).argParser((text) => {
    const name = names.find((own) => own.toLowerCase() === text.toLowerCase());
    if (name === undefined) throw new InvalidArgumentError(`Choose one of ${names.join(', ')}.`);
    return name;
  });

function share(text: string): number {
  if (!(Number(text) >= 0 && Number(text) <= 10)) throw new InvalidArgumentError('Expected a share, such as 0.2.');
  return Number(text);
}

export function addStats(program: Command): void {
  addCommand<StatsOptions>(program, {
    usage: 'stats <table>',
    summary: 'compare groups in a CSV or xlsx table that has a row per animal',
    example: 'stats results.csv --value distance --by treatment --correction holm --figure distance.svg',
    options: (command) =>
      command
        .requiredOption('--value <column>', 'the numbers to compare')
        .requiredOption('--by <column>', 'the groups; repeat it to combine columns', repeatable(String))
        .addOption(choice('--test <name>', 'Mann-Whitney by default, or Wilcoxon with --pair-by', TEST_NAMES))
        .addOption(choice('--correction <name>', 'adjust p for the number of tests', [...CORRECTION_NAMES, 'none']))
        .option('--pair-by <column>', 'the subject, for a paired test')
        .option('--within <column>', 'compare within each of its values, such as zones or time bins')
        .option('--animal <column>', 'average the rows of each animal first')
        .option('--order <values>', 'comma-separated values that come first; one for each --by', repeatable(String))
        .option('--sort-by <column>', 'which --by column leads')
        .option('--control <group>', 'compare only this group with each other one')
        .option('--sheet <name>', 'the sheet of a workbook')
        .option('--out <file>', 'write the comparisons as .csv, or all tables as .xlsx')
        .option('--figure <file>', 'draw the groups as .svg or .png')
        .addOption(choice('--kind <kind>', 'of the figure', PLOT_KINDS).default('superplot'))
        .addOption(choice('--brackets <style>', 'how the figure shows p', [...BRACKET_STYLES, 'none']).default('star'))
        .option('--unit <unit>', 'of the values, for the axis')
        .option('--headroom <share>', 'extend the y axis upward by this share', share)
        .option('--seed <n>', 'for the jitter of dots', wholeNumber),
    abrupt: true,
    run: async ([table], options, job) => (await import('../stats/stats.ts')).runStats(table, options, job),
  });
}
