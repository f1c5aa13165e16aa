import { type Command, Option } from 'commander';
import type { DurationFlags } from '../agreement/durations.ts';
import { addCommand, positiveNumber, repeatable } from '../command.ts';
import { addReadingFlags } from '../label-flags.ts';

export function addLabelsDurations(labels: Command): void {
  addCommand<DurationFlags>(labels, {
    usage: 'durations <path...>',
    summary: 'statistics and box plots of how long videos and labels last, from a project, videos or label files',
    example: 'labels durations videos annotations --out-dir durations --log',
    options: (command) =>
      addReadingFlags(command)
        .option('--out-dir <dir>', 'where to write tables and box plots; earlier ones are replaced')
        .option('--rater <name>', 'only this annotator, or a source such as model; repeatable', repeatable(String))
        .option('--labels <csv>', "the behaviors' order and full names: the columns name and full_name")
        .option('--fps <rate>', 'frames per second where the files state none', positiveNumber)
        .addOption(
          new Option('--in <unit>', "the labels' unit (default: seconds, if they are known)").choices([
            'seconds',
            'frames',
          ]),
        )
        .option('--log', 'give the box plots a log axis'),
    async run(paths, flags, job) {
      const { runDurations } = await import('../agreement/durations.ts');
      const { outcomeOf } = await import('../agreement/outputs.ts');
      const { json, lines } = await runDurations(paths, flags, job);
      return outcomeOf(json, lines);
    },
  });
}
