import type { Tasks } from '../task.ts';

export const experimentTasks = {
  starterPlan: async () => (await import('./starter.ts')).starterPlan,
  previewPlanText: async () => (await import('./from-text.ts')).previewPlanText,
  runPlanText: async () => (await import('./from-text.ts')).runPlanText,
  planTags: async () => (await import('./from-text.ts')).planTags,
  planChecksums: async () => (await import('./from-text.ts')).planChecksums,
  planFrameFiles: async () => (await import('./from-text.ts')).planFrameFiles,
} satisfies Tasks;
