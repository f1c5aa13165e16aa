import type { Command } from '../commands/command.ts';
import { useProject } from '../state/project.ts';
import { showStep, useExperiment } from './view.ts';

const blocked = () =>
  useProject.getState().index.recordings.some(({ pose }) => pose) ? undefined : 'The project has no pose file.';

// In the group "Project", an annotator cannot run them: they show tags and results.
export const experimentCommands: Command[] = [
  {
    id: 'experiment',
    name: 'Analyze an experiment',
    words: 'open field plus maze objects zones distance groups statistics p-value figures plan',
    group: 'Project',
    screen: 'any',
    blocked,
    run: () => showStep(useExperiment.getState().step),
  },
  {
    id: 'experiment-lanes',
    name: 'Show zones, states and features on the timeline',
    words: 'experiment plan lanes speed hide',
    group: 'Project',
    blocked,
    checked: () => useExperiment.getState().showsLanes,
    run: () => useExperiment.setState(({ showsLanes }) => ({ showsLanes: !showsLanes })),
  },
];
