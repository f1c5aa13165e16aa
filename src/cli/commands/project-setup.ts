import type { Command } from 'commander';

export function addProjectSetup(project: Command): void {
  void project;
}
