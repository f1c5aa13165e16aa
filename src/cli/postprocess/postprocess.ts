import type { Command } from 'commander';

export function addPostprocess(program: Command): void {
  program.command('postprocess').description('turn predictions into tables, scores and clips');
}
