import type { Tasks } from '../task.ts';

export const evaluationTasks = {
  evaluateVersion: async () => (await import('./evaluate-model.ts')).evaluateVersion,
  evaluateFiles: async () => (await import('./evaluate-tables.ts')).evaluateFiles,
  readDurations: async () => (await import('./evaluate-tables.ts')).readDurations,
} satisfies Tasks;
