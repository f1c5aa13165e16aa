import type { Job } from '../core/job.ts';
import type { Project } from './project.ts';

/**
 * Use cases that the app runs in its task worker, by name. Each takes the project, one input and a job; input and
 * result are plain data. They load when first asked for.
 */
export type Tasks = Record<string, () => Promise<(project: Project, input: never, job: Job) => Promise<unknown>>>;
