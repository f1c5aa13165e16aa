import type { Tasks } from '../task.ts';

export const resultsTasks = {
  readResults: async () => (await import('./read.ts')).readResults,
} satisfies Tasks;
