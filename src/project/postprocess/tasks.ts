import type { Tasks } from '../task.ts';

export const postprocessTasks = {
  previewTables: async () => (await import('./project-tables.ts')).previewTables,
  encodeProjectTables: async () => (await import('./project-tables.ts')).encodeProjectTables,
  previewTableFiles: async () => (await import('./table-files.ts')).previewTableFiles,
  encodeTableFiles: async () => (await import('./table-files.ts')).encodeTableFiles,
  evaluateSources: async () => (await import('./evaluate.ts')).evaluateSources,
} satisfies Tasks;
