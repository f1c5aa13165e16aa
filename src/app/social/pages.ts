import type { ResultsPage } from '../results/page.ts';

export const socialPages: ResultsPage[] = [];
