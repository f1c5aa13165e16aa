import type { Command } from 'commander';

export function addLabelsRenameAnnotator(labels: Command): void {
  void labels;
}
