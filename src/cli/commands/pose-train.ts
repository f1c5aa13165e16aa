import type { Command } from 'commander';

export function addPoseTraining(parent: Command): void {
  void parent;
}
