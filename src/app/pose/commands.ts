import type { Command } from '../commands/command.ts';

export const poseCommands: Command[] = [];
