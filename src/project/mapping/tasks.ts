import type { Tasks } from '../task.ts';

export const mappingTasks = {} satisfies Tasks;
