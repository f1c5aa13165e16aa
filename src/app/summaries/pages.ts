import { lazy } from 'react';
import type { ResultsPage } from '../results/page.ts';

export const summariesPages: ResultsPage[] = [
  {
    id: 'measures',
    name: 'Counts and durations',
    group: 'Behavior',
    about: 'How often, how long and how soon, by recording, bin or named period.',
    Page: lazy(() => import('./MeasuresPage.tsx')),
  },
];
