import type { Command } from 'commander';

export function addStats(program: Command): void {
  void program;
}
