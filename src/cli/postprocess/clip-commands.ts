import type { Command } from 'commander';

export function addClipCommands(postprocess: Command): void {
  void postprocess;
}
