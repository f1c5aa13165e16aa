import { lazy } from 'react';
import type { ResultsPage } from '../results/page.ts';

const group = 'Post-processing';

export const postprocessPages: ResultsPage[] = [
  {
    id: 'bout-tables',
    name: 'Bout tables',
    group,
    about: 'Every bout, and totals by time bin, in the layout that scripts for JABS-postprocess read.',
    Page: lazy(() => import('./TablesPage.tsx')),
  },
  {
    id: 'table-files',
    name: 'Merge and re-bin',
    group,
    about: 'Joins saved bout and summary tables, and puts their bouts into bins of another size.',
    Page: lazy(() => import('./FilesPage.tsx')),
  },
  {
    id: 'ground-truth',
    name: 'Ground truth',
    group,
    about: 'How well the predicted bouts match the labels, and which bout filter makes them match best.',
    Page: lazy(() => import('./GroundTruthPage.tsx')),
  },
];
