import type { Tasks } from '../task.ts';

export const setupTasks = {} satisfies Tasks;
