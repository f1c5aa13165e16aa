import type { Tasks } from '../task.ts';

export const teamTasks = {
  startTeam: async () => (await import('./assign.ts')).startTeam,
  planAssignments: async () => (await import('./assign.ts')).planAssignments,
  saveAssignments: async () => (await import('./assign.ts')).saveAssignments,
  listDisputes: async () => (await import('./compare.ts')).listDisputes,
  readRaterLanes: async () => (await import('./compare.ts')).readRaterLanes,
  planConsensus: async () => (await import('./consensus.ts')).planConsensus,
} satisfies Tasks;
