import { lazy } from 'react';
import type { ResultsPage } from '../results/page.ts';

export const experimentPages: ResultsPage[] = [
  {
    id: 'experiment',
    name: 'Zones to figures',
    group: 'Experiment',
    about: 'From the tracks of an open field, a plus maze or objects to figures and p-values.',
    Page: lazy(() => import('./ExperimentPage.tsx')),
  },
];
