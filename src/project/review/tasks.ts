import type { Tasks } from '../task.ts';

export const reviewTasks = {
  reviewQueue: async () => (await import('./queue.ts')).reviewQueue,
  startAudit: async () => (await import('./audit.ts')).startAudit,
  scoreAudit: async () => (await import('./audit.ts')).scoreAudit,
} satisfies Tasks;
