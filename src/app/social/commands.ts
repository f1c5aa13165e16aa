import { createElement } from 'react';
import type { Command } from '../commands/command.ts';
import { editingBlocked, labelingBlocked } from '../labeling/current.ts';
import { showDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { reversePair, targetNearest } from './choosing.ts';
import { isCurrentFull, toggleCurrentFull } from './full-labels.ts';

const needsPair = () => (useRecording.getState().animals.length < 2 ? 'This needs two animals.' : undefined);

export const socialCommands: Command[] = [
  {
    id: 'reverse-pair',
    name: 'Exchange agent and target',
    group: 'Going places',
    words: 'pair reverse direction',
    keys: ['Shift+r'],
    blocked: needsPair,
    run: reversePair,
  },
  {
    id: 'nearest-target',
    name: 'Make the nearest animal the target',
    group: 'Going places',
    words: 'pair closest',
    keys: ['Shift+d'],
    blocked: needsPair,
    run: targetNearest,
  },
  {
    id: 'fully-labeled',
    name: 'Fully labeled: the other frames are not this behavior',
    group: 'Labeling',
    words: 'complete whitelist negatives',
    keys: ['Shift+f'],
    blocked: labelingBlocked,
    checked: isCurrentFull,
    run: toggleCurrentFull,
  },
  {
    id: 'fully-labeled-list',
    name: 'What is fully labeled in this recording',
    group: 'Labeling',
    words: 'complete whitelist negatives pairs',
    blocked: () => editingBlocked() ?? (useProject.getState().behaviors.length ? undefined : 'Add a behavior first.'),
    run: async () => showDialog(createElement((await import('./FullyLabeledDialog.tsx')).FullyLabeledDialog)),
  },
];
