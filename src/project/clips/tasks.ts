import type { Tasks } from '../task.ts';

export const clipsTasks = {} satisfies Tasks;
