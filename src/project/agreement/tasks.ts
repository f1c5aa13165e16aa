import type { Tasks } from '../task.ts';

export const agreementTasks = {
  compareRaters: async () => (await import('./app-tasks.ts')).compareRaters,
  compareModel: async () => (await import('./app-tasks.ts')).compareModel,
  readLabelDurations: async () => (await import('./app-tasks.ts')).readLabelDurations,
  ratersFrameTable: async () => (await import('./app-tasks.ts')).ratersFrameTable,
  renameCoders: async () => (await import('./app-tasks.ts')).renameCoders,
  renameAnnotator: async () => (await import('./rename-annotator.ts')).renameAnnotator,
} satisfies Tasks;
