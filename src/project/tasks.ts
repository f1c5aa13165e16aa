import { clipsTasks } from './clips/tasks.ts';
import { evaluationTasks } from './evaluation/tasks.ts';
import { postprocessTasks } from './postprocess/tasks.ts';
import { resultsTasks } from './results/tasks.ts';
import { reviewTasks } from './review/tasks.ts';
import { rulesTasks } from './rules/tasks.ts';
import { setupTasks } from './setup/tasks.ts';
import { agreementTasks } from './agreement/tasks.ts';
import { teamTasks } from './team/tasks.ts';
import { exchangeTasks } from './exchange/tasks.ts';
import { experimentTasks } from './experiment/tasks.ts';
import { mappingTasks } from './mapping/tasks.ts';
import { poseInferenceTasks } from './pose-inference/tasks.ts';
import type { Tasks } from './task.ts';

export const TASKS = {
  listSources: async () => (await import('./sources/sources.ts')).listSources,
  ...clipsTasks,
  ...evaluationTasks,
  ...postprocessTasks,
  ...resultsTasks,
  ...reviewTasks,
  ...rulesTasks,
  ...setupTasks,
  ...agreementTasks,
  ...teamTasks,
  ...exchangeTasks,
  ...experimentTasks,
  ...mappingTasks,
  ...poseInferenceTasks,
} satisfies Tasks;

export type TaskName = keyof typeof TASKS;

type TaskOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export type TaskInput<Name extends TaskName> = [...Parameters<TaskOf<Name>>, undefined][1];

export type TaskResult<Name extends TaskName> = Awaited<ReturnType<TaskOf<Name>>>;
