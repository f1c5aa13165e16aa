import type { Tasks } from '../task.ts';

export const exchangeTasks = {
  planImport: async () => (await import('./chosen-files.ts')).planChosen,
  previewLabelTable: async () => (await import('./chosen-files.ts')).previewChosen,
  changeAside: async () => (await import('./aside.ts')).changeAside,
  packLabels: async () => (await import('./export-files.ts')).packExport,
} satisfies Tasks;
