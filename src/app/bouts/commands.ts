import type { Command } from '../commands/command.ts';
import { stepBouts, stopBrowsing, useBrowsing } from './browsing.ts';

const browsing = (command: Omit<Command, 'group'>): Command => ({
  group: 'Going places',
  blocked: () => (useBrowsing.getState().list ? undefined : 'Click a number or a mark in Results first.'),
  ...command,
});

export const boutListCommands: Command[] = [
  browsing({ id: 'next-listed', name: 'Next bout of the list', keys: ['Alt+ArrowDown'], run: () => stepBouts(1) }),
  browsing({
    id: 'previous-listed',
    name: 'Previous bout of the list',
    keys: ['Alt+ArrowUp'],
    run: () => stepBouts(-1),
  }),
  browsing({
    id: 'leave-list',
    name: 'Back from the list of bouts',
    keys: ['Alt+Backspace'],
    run: () => stopBrowsing(true),
  }),
];
