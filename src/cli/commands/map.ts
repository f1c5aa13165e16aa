import type { Command } from 'commander';

export function addMap(parent: Command): void {
  void parent;
}
