import type { Tasks } from '../task.ts';

export const mappingTasks = {
  mapPlan: async () => (await import('./saved-plan.ts')).mapPlan,
  saveMapPlan: async () => (await import('./saved-plan.ts')).saveMapPlan,
  runMap: async () => (await import('./run-saved.ts')).runMap,
  mapFiles: async () => (await import('./run-saved.ts')).mapFiles,
  mapReport: async () => (await import('./report.ts')).mapReport,
  loadMap: async () => (await import('./points.ts')).loadMap,
  mapPath: async () => (await import('./points.ts')).mapPath,
  mapColors: async () => (await import('./points.ts')).mapColors,
  mapBouts: async () => (await import('./regions.ts')).mapBouts,
  similarBouts: async () => (await import('./similar.ts')).similarBouts,
  spectrogram: async () => (await import('./spectrogram.ts')).spectrogram,
  stillParts: async () => (await import('./still.ts')).stillParts,
  mapStates: async () => (await import('./still.ts')).mapStates,
  proposeBouts: async () => (await import('./proposals.ts')).proposeBouts,
  withdrawProposals: async () => (await import('./proposals.ts')).withdrawProposals,
} satisfies Tasks;
