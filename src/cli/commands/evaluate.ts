import { type Command, InvalidArgumentError, Option } from 'commander';
import { addCommand, positiveNumber, repeatable } from '../command.ts';
import type { EvaluateOptions } from '../evaluate/evaluate.ts';
import { addSmoothingFlags } from '../smoothing-flags.ts';

function twoNames(text: string): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.length !== 2) throw new InvalidArgumentError('Expected two recordings, with a comma between them.');
  return names;
}

function addOptions(command: Command): void {
  command
    .requiredOption('--out-dir <dir>', 'where the tables and plots go')
    .option('--labels <csv>', "for result tables: the labels' order and full names (name,full_name)")
    .option('--durations <csv>', 'the intervals for accuracy by block duration, in seconds (start,end)')
    .option('--behavior <name>', 'for a project: a behavior to score, with its group; repeatable', repeatable(String))
    .option('--separately', 'for a project: score each member of an exclusive group on its own')
    .option('--classifier <model.onnx>', 'for a project: score this model, which must not have learned from it');
  addSmoothingFlags(command, "the decoding to score in full (default: the model's own)");
  command
    .option(
      '--pair <a,b>',
      'fingerprints to put side by side, repeatable (default: the first two)',
      repeatable(twoNames),
    )
    .addOption(new Option('--plots <format>', 'how plots are saved').choices(['png', 'svg', 'none']).default('png'))
    .option('--fps <rate>', 'frames per second of recordings and tables that state none', positiveNumber);
}

export function addEvaluate(program: Command): void {
  addCommand<EvaluateOptions>(program, {
    usage: 'evaluate <path...>',
    summary: "score a project's model on labels that it did not learn from, or any model's result tables",
    example: 'evaluate results/*.tsv --labels phases.csv --durations durations.csv --out-dir evaluation',
    options: addOptions,
    run: async (paths, options, job) => (await import('../evaluate/evaluate.ts')).evaluate(paths, options, job),
  });
}
