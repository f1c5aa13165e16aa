import { SHARED_FILES } from '../../project/team/annotator-view.ts';
import type { Command } from '../commands/command.ts';
import { useProject } from '../state/project.ts';
import { useView } from '../state/view.ts';
import { openPanel } from './panel.ts';
import { refilter } from './refilter.ts';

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
    id: 'refilter',
    name: 'Filter the prediction files again',
    group: 'Predictions',
    words: 'bout post-processing JABS update',
    screen: 'any',
    blocked: () => (useProject.getState().session?.annotator ? SHARED_FILES : undefined),
    run: () => refilter(...useProject.getState().behaviors.map(({ name }) => name)),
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
