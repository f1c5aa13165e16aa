import { lazy } from 'react';
import type { ResultsPage } from '../results/page.ts';

export const clipsPages: ResultsPage[] = [
  {
    id: 'clips',
    name: 'Clips',
    group: 'Video',
    about: 'Short videos of a behavior’s bouts, or of the moments where the model is unsure, to show or to label.',
    Page: lazy(() => import('./ClipsPage.tsx')),
  },
];
