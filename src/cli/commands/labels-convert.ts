import type { Command } from 'commander';

export function addLabelsConvert(labels: Command): void {
  void labels;
}
