import type { Command } from 'commander';

export function addLabelsDurations(labels: Command): void {
  void labels;
}
