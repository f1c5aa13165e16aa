import { lazy } from 'react';
import type { ResultsPage } from '../results/page.ts';

const group = 'Behavior';

export const summariesPages: ResultsPage[] = [
  {
    id: 'ethograms',
    name: 'Ethograms',
    group,
    about: 'Who did what, and when.',
    Page: lazy(() => import('./EthogramPage.tsx')),
  },
  {
    id: 'budgets',
    name: 'Time budgets',
    group,
    about: 'How the time was shared among the behaviors.',
    Page: lazy(() => import('./BudgetPage.tsx')),
  },
  {
    id: 'measures',
    name: 'Counts and durations',
    group,
    about: 'How often, how long and how soon, by recording, bin or named period.',
    Page: lazy(() => import('./MeasuresPage.tsx')),
  },
  {
    id: 'days',
    name: 'Days and nights',
    group,
    about: 'Long recordings against the clock and the light cycle.',
    Page: lazy(() => import('./DaysPage.tsx')),
  },
];
