import type { Command } from 'commander';
import { addClipCommands } from './clip-commands.ts';
import { addHeuristicClassify } from './heuristic-classify.ts';
import { addTableCommands } from './table-commands.ts';

export function addPostprocess(program: Command): void {
  const postprocess = program.command('postprocess').description('turn predictions into tables, scores and clips');
  addTableCommands(postprocess);
  addHeuristicClassify(postprocess);
  addClipCommands(postprocess);
}
