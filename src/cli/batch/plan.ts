import { sum } from '../../core/collections.ts';
import { InputError } from '../../core/errors.ts';

/** What one recording is expected to take on one core. */
export interface Cost {
  seconds: number;
  megabytes: number;
}

/** What a job asks of Slurm. */
export interface Request {
  minutes: number;
  megabytes: number;
}

/** Shorter tasks would spend more time in the scheduler than at work. */
const SHORTEST_TASK_SECONDS = 120;
/** Nodes and shared disks are often slower than the machine that the costs were measured on. */
const TIME_MARGIN = 4;
const MEMORY_MARGIN = 1.5;
const START_MINUTES = 5;
/** A merge reads each result once. */
const MERGE_SHARE = 0.05;

const largest = (values: readonly number[]) => values.reduce((most, value) => Math.max(most, value), 0);

function request(seconds: number, megabytes: number): Request {
  return {
    minutes: START_MINUTES + Math.ceil((seconds * TIME_MARGIN) / 60),
    megabytes: Math.ceil((megabytes * MEMORY_MARGIN) / 256) * 256,
  };
}

/** `costs` are in the list's order, and are dealt to the tasks in turn, as shards are. */
export function planJobs(costs: readonly Cost[], arrayLimit: number, wantedTasks?: number) {
  const total = sum(costs.map(({ seconds }) => seconds));
  const worthwhile = Math.max(1, Math.floor(total / SHORTEST_TASK_SECONDS));
  const tasks = Math.min(costs.length, wantedTasks ?? Math.min(worthwhile, arrayLimit));
  if (tasks > arrayLimit)
    throw new InputError(`This cluster allows ${arrayLimit} tasks in an array. Lower --tasks, or leave it out.`);
  const loads = new Array<number>(tasks).fill(0);
  costs.forEach(({ seconds }, position) => (loads[position % tasks] += seconds));
  const megabytes = largest(costs.map((cost) => cost.megabytes));
  return { tasks, task: request(largest(loads), megabytes), merge: request(total * MERGE_SHARE, megabytes) };
}
