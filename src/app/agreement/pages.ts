import { lazy } from 'react';
import type { ResultsPage } from '../results/page.ts';

const group = 'Annotators';

export const PERSON_PAGE = 'model-and-people';

export const agreementPages: ResultsPage[] = [
  {
    id: 'agreement',
    name: 'Agreement',
    group,
    about: 'How well people who labeled the same recordings agree, and where they differ.',
    Page: lazy(() => import('./AgreementPage.tsx')),
  },
  {
    id: PERSON_PAGE,
    name: 'As good as a person?',
    group,
    about: 'Whether the model agrees with each annotator as well as they agree with each other.',
    Page: lazy(() => import('./PersonPage.tsx')),
  },
  {
    id: 'label-durations',
    name: 'Video and label lengths',
    group,
    about: 'How long the videos are, and how much of each behavior a recording has.',
    Page: lazy(() => import('./DurationsPage.tsx')),
  },
];
