import type { Command } from 'commander';
import { addCommand, positiveNumber } from '../command.ts';
import type { AnalyzeFlags } from '../analyze.ts';

export function addAnalyze(program: Command): void {
  addCommand<AnalyzeFlags>(program, {
    usage: 'analyze <plan>',
    summary: 'run an analysis plan: from tracking files to measures, tests, figures and a report',
    example: 'analyze open-field.yaml --out-dir results',
    options: (command) =>
      command
        .requiredOption('--out-dir <dir>', 'where to write the results')
        .option('--fps <rate>', 'frame rate, where neither the files nor the plan state one', positiveNumber)
        .option('--no-figures', 'write only the tables'),
    run: async ([plan], flags, job) => (await import('../analyze.ts')).analyze(plan, flags, job),
  });
}
