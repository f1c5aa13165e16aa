import type { Tasks } from '../task.ts';

export const clipsTasks = {
  sampleClips: async () => (await import('./sample.ts')).sampleClips,
  saveClips: async () => (await import('./save.ts')).saveClips,
  packClips: async () => (await import('./save.ts')).packClips,
} satisfies Tasks;
