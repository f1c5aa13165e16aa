import type { ResultsPage } from '../results/page.ts';

export const experimentPages: ResultsPage[] = [];
