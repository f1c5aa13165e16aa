import { type Command, Option } from 'commander';
import { addCommand, positiveNumber, repeatable, wholeNumber } from '../command.ts';
import type { HeuristicFlags } from './heuristic-run.ts';

const several = repeatable(String);

export function addHeuristicClassify(postprocess: Command): void {
  addCommand<HeuristicFlags>(postprocess, {
    usage: 'heuristic-classify',
    summary: 'find a behavior by a rule, and write its bout and summary tables',
    example: 'postprocess heuristic-classify --project-folder cages --behavior-config freeze',
    options: (command) =>
      command
        .requiredOption('--project-folder <folder>', 'the folder with the pose files')
        .option(
          '--behavior-config <yaml>',
          "a rule's file, or a built-in: corner, periphery, corner_facing, wall_facing, locomotion, locomotion_corner, locomotion_periphery, freeze",
        )
        .option('--rule <behavior>', 'a rule that is saved in the project, run as in the app')
        .option('--feature-key <signal>', 'a rule without YAML: a signal (repeatable; all must hold)', several)
        .option('--relation <relation>', 'for each --feature-key: <, <=, > or >=', several)
        .option('--threshold <number>', 'for each --feature-key', several)
        .option('--behavior <name>', "the behavior's name in the tables (default: the rule's, or Heuristic)")
        .option('--feature-folder <folder>', 'where features.h5 files are; without one, poses are used', 'features')
        .option('--out-prefix <prefix>', "the start of the tables' paths", 'behavior')
        .option('--out-bin-size <minutes>', "the length of the summary's bins", positiveNumber, 60)
        .option('--interpolate-size <frames>', "fill shorter unknown runs (default: the rule's, or 5)", wholeNumber)
        .addOption(new Option('--max-interpolate-size <frames>').argParser(wholeNumber).hideHelp())
        .option('--stitch-gap <frames>', "join bouts across shorter gaps (default: the rule's, or 5)", wholeNumber)
        .option('--min-bout-length <frames>', "drop shorter bouts (default: the rule's, or 5)", wholeNumber)
        .option('--fps <rate>', 'the rate of recordings whose files state none (default: 30)', positiveNumber)
        .option('--overwrite', 'replace tables that exist'),
    run: async (_, flags, job) => (await import('./heuristic-run.ts')).heuristicClassify(flags, job),
  });
}
