import type { Tasks } from '../task.ts';

export const reviewTasks = {} satisfies Tasks;
