import type { Tasks } from '../task.ts';

export const rulesTasks = {} satisfies Tasks;
