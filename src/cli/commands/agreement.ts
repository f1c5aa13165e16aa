import type { Command } from 'commander';

export function addAgreement(program: Command): void {
  void program;
}
