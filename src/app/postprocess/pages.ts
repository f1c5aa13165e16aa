import type { ResultsPage } from '../results/page.ts';

export const postprocessPages: ResultsPage[] = [];
