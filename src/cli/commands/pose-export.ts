import type { Command } from 'commander';

export function addPoseExport(pose: Command): void {
  void pose;
}
