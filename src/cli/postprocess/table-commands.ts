import type { Command } from 'commander';
import { addEvaluateGroundTruth } from './evaluate-ground-truth.ts';
import { addGenerateTables } from './generate-tables.ts';
import { addReworkCommands } from './rework-commands.ts';
import { acceptUnderscores } from './spellings.ts';

export function addTableCommands(postprocess: Command): void {
  acceptUnderscores(postprocess);
  addGenerateTables(postprocess);
  addReworkCommands(postprocess);
  addEvaluateGroundTruth(postprocess);
}
