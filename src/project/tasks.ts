import type { Job } from '../core/job.ts';
import type { Project } from './project.ts';

/**
 * The use cases that the app runs in its task worker. Each takes the project, one input and a job; input and result
 * are plain data. They load when first asked for.
 */
export const TASKS = {
  listSources: async () => (await import('./sources/sources.ts')).listSources,
} satisfies Record<string, () => Promise<(project: Project, input: never, job: Job) => Promise<unknown>>>;

export type TaskName = keyof typeof TASKS;

type TaskOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export type TaskInput<Name extends TaskName> = [...Parameters<TaskOf<Name>>, undefined][1];

export type TaskResult<Name extends TaskName> = Awaited<ReturnType<TaskOf<Name>>>;
