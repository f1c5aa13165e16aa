import { lazy } from 'react';
import type { ResultsPage } from '../results/page.ts';

export const socialPages: ResultsPage[] = [
  {
    id: 'who-to-whom',
    name: 'Who to whom',
    group: 'Behavior',
    about: 'Which animal did each pair action to which other.',
    Page: lazy(() => import('./WhoToWhomPage.tsx')),
  },
];
