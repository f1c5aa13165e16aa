import type { Tasks } from '../task.ts';

export const agreementTasks = {} satisfies Tasks;
