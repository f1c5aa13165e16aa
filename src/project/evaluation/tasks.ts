import type { Tasks } from '../task.ts';

export const evaluationTasks = {} satisfies Tasks;
