import type { Command } from 'commander';

export function addHeuristicClassify(postprocess: Command): void {
  void postprocess;
}
