import type { Tasks } from '../task.ts';

export const socialTasks = {} satisfies Tasks;
