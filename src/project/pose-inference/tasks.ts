import type { Tasks } from '../task.ts';

export const poseInferenceTasks = {} satisfies Tasks;
