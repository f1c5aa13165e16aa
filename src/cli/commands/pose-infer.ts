import type { Command } from 'commander';

export function addPoseInference(parent: Command): void {
  void parent;
}
