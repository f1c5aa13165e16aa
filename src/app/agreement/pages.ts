import type { ResultsPage } from '../results/page.ts';

export const agreementPages: ResultsPage[] = [];
