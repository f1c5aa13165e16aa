import type { Command } from 'commander';

export function addSubmit(program: Command): void {
  void program;
}
