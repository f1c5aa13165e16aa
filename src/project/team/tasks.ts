import type { Tasks } from '../task.ts';

export const teamTasks = {} satisfies Tasks;
