import type { Command } from '../commands/command.ts';
import { useView } from '../state/view.ts';
import { openPanel } from './panel.ts';

export const rulesCommands: Command[] = [
  {
    id: 'bout-filter',
    name: 'Set the bout filter',
    group: 'Predictions',
    words: 'post-processing interpolate stitch minimum length',
    screen: 'any',
    blocked: () => (useView.getState().behavior === undefined ? 'Add a behavior first.' : undefined),
    run: () => openPanel('filter'),
  },
  {
    id: 'rules',
    name: 'Find a behavior by a rule',
    group: 'Predictions',
    words: 'heuristic classifier threshold yaml freeze locomotion corner',
    screen: 'any',
    run: () => openPanel('rule'),
  },
];
