import { boutListCommands } from '../bouts/commands.ts';
import type { Command } from '../commands/command.ts';
import { behaviorCommands } from '../labeling/behavior-keys.ts';
import { labelingCommands } from '../labeling/commands.tsx';
import { learningCommands } from '../learning/commands.ts';
import { mergeCommands } from '../merging/commands.ts';
import { playerCommands } from '../player/commands.ts';
import { clipsCommands } from '../clips/commands.ts';
import { reviewCommands } from '../review/commands.ts';
import { rulesCommands } from '../rules/commands.ts';
import { setupCommands } from '../setup/commands.ts';
import { teamCommands } from '../team/commands.ts';
import { exchangeCommands } from '../exchange/commands.ts';
import { socialCommands } from '../social/commands.ts';
import { experimentCommands } from '../experiment/commands.ts';
import { discoverCommands } from '../discover/commands.ts';
import { poseCommands } from '../pose/commands.ts';
import { timelineCommands } from '../timeline/commands.ts';
import { shellCommands } from './commands.tsx';

export function listCommands(): Command[] {
  return [
    ...behaviorCommands(),
    ...labelingCommands,
    ...learningCommands,
    ...playerCommands,
    ...timelineCommands,
    ...shellCommands,
    ...boutListCommands,
    ...clipsCommands,
    ...reviewCommands,
    ...rulesCommands,
    ...setupCommands,
    ...teamCommands,
    ...exchangeCommands,
    ...socialCommands,
    ...experimentCommands,
    ...discoverCommands,
    ...poseCommands,
    ...mergeCommands,
  ];
}
