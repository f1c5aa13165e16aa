import type { Command } from '../commands/command.ts';
import { endTour, startTour, stepTour, tourBlocked, useTour } from './store.ts';

const whileOpen = {
  group: 'Project',
  blocked: () => (useTour.getState().isOpen ? undefined : 'The tour is not open. Start it from the help.'),
} as const;

// With Alt, so that no key of labeling changes its meaning during the tour.
export const tourCommands: Command[] = [
  {
    id: 'tour',
    name: 'Take the tour',
    group: 'Project',
    words: 'introduction tutorial guide getting started',
    screen: 'any',
    blocked: tourBlocked,
    run: startTour,
  },
  { ...whileOpen, id: 'tour-next', name: 'Continue the tour', keys: ['Alt+t'], run: () => stepTour(1) },
  { ...whileOpen, id: 'tour-end', name: 'End the tour', words: 'skip', keys: ['Alt+x'], run: endTour },
];
