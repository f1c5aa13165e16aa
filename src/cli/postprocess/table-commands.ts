import type { Command } from 'commander';

export function addTableCommands(postprocess: Command): void {
  void postprocess;
}
