import type { Tasks } from '../task.ts';

export const exchangeTasks = {} satisfies Tasks;
