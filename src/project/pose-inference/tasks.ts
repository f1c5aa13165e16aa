import type { Tasks } from '../task.ts';

export const poseInferenceTasks = {
  findArenaCorners: async () => (await import('./arena-tasks.ts')).findArenaCorners,
  countArenaBoli: async () => (await import('./arena-tasks.ts')).countArenaBoli,
  findArenaObjects: async () => (await import('./arena-tasks.ts')).findArenaObjects,
  readArenaResults: async () => (await import('./arena-tasks.ts')).readArenaResults,
  writePoseFileScale: async () => (await import('./units-store.ts')).writePoseFileScale,
  saveOverlay: async () => (await import('./render.ts')).saveOverlay,
} satisfies Tasks;
