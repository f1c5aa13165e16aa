import type { Command } from 'commander';
import { acceptUnderscores } from './spellings.ts';

export function addTableCommands(postprocess: Command): void {
  acceptUnderscores(postprocess);
}
