import type { Tasks } from '../task.ts';

export const setupTasks = {
  planPair: async () => (await import('./pairs.ts')).planPair,
  planReconnect: async () => (await import('./pairs.ts')).planReconnect,
  strayLabels: async () => (await import('./labeled.ts')).strayLabels,
  planMetadata: async () => (await import('./chosen-files.ts')).planChosenMetadata,
  readSkeleton: async () => (await import('./chosen-files.ts')).readChosenSkeleton,
  exportPoses: async () => (await import('./export-poses.ts')).packPoses,
} satisfies Tasks;
