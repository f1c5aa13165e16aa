import type { Tasks } from '../task.ts';

export const postprocessTasks = {} satisfies Tasks;
