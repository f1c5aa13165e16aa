import type { Tasks } from '../task.ts';

export const resultsTasks = {
  readResults: async () => (await import('./read.ts')).readResults,
  resultTableFiles: async () => (await import('./tables.ts')).tableFiles,
  readChosenSummaries: async () => (await import('./summary-tables.ts')).readChosenSummaries,
  readChosenMetadata: async () => (await import('./summary-tables.ts')).readChosenMetadata,
} satisfies Tasks;
