import type { ResultsPage } from '../results/page.ts';

export const clipsPages: ResultsPage[] = [];
