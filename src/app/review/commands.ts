import type { Command } from '../commands/command.ts';
import { flip, usePreferences } from '../state/preferences.ts';
import { type ReviewActions, reviewActions, reviewBlocked } from './actions.ts';

function command<Action extends keyof ReviewActions>(
  id: string,
  name: string,
  keys: string[],
  action: Action,
  ...args: Parameters<NonNullable<ReviewActions[Action]>>
): Command {
  return {
    id: `review-${id}`,
    name,
    keys,
    group: 'Review',
    screen: 'review',
    repeats: action === 'step' || action === 'move',
    blocked: () => reviewBlocked(action),
    run: () => (reviewActions()[action] as (...given: typeof args) => unknown)(...args),
  };
}

export const reviewCommands: Command[] = [
  command('accept', 'Accept the bout or page, or finish the stretch', ['a', 'Enter'], 'accept'),
  command('reject', 'Reject, strike out, or remove a mark', ['r', 'x'], 'reject'),
  command('change', 'Change to another behavior', ['c'], 'change'),
  command('reverse', 'The target is the agent: accept it the other way round', ['Shift+r'], 'reverse'),
  command('skip', 'Skip', ['s', 'n'], 'skip'),
  command('skip-page', 'Skip the page', ['Shift+s'], 'skipPage'),
  command('trim-start', 'Start the bout here', ['['], 'trim', 'start'),
  command('trim-end', 'End the bout here', [']'], 'trim', 'end'),
  command('untrim', 'Drop the trim or the open mark', ['Escape'], 'untrim'),
  command('mark', 'Start or stop a mark in an audit', ['z'], 'mark'),
  command('mark-all', 'Mark the whole stretch', ['Shift+z'], 'markAll'),
  command('play', 'Play or pause, or strike out a tile', ['Space'], 'play'),
  command('back', 'A frame back, or the tile before', ['ArrowLeft'], 'step', -1),
  command('forward', 'A frame on, or the next tile', ['ArrowRight'], 'step', 1),
  command('jump-back', 'Ten frames back', ['Shift+ArrowLeft'], 'step', -10),
  command('jump-forward', 'Ten frames on', ['Shift+ArrowRight'], 'step', 10),
  command('up', 'Up the list or the page', ['ArrowUp'], 'move', -1),
  command('down', 'Down the list or the page', ['ArrowDown'], 'move', 1),
  command('slower', 'Loop slower', ['-'], 'speed', -1),
  command('faster', 'Loop faster', ['=', '+'], 'speed', 1),
  command('whole', 'The whole picture, or the animal', ['f'], 'whole'),
  {
    id: 'review-pose',
    name: 'Pose over the bouts',
    keys: ['p'],
    group: 'Review',
    screen: 'review',
    checked: () => usePreferences.getState().showPose,
    run: () => flip('showPose'),
  },
  command('open', 'Open the bout on the Label screen', ['o'], 'open'),
  command('gallery', 'Gallery, or one by one', ['v'], 'view', 'gallery'),
  command('audit', 'Blind audit', ['b'], 'view', 'audit'),
];
