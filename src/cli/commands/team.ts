import type { Command } from 'commander';

export function addTeam(program: Command): void {
  void program;
}
