import type { Tasks } from '../task.ts';

export const resultsTasks = {} satisfies Tasks;
